#include "offline/time_to_limit.hpp"

#include "offline/report_table.hpp"
#include "signals/downsampler.hpp"
#include "text/error.hpp"

namespace foreload {

TimeToLimit::TimeToLimit(const Trace& trace, const Grid& grid, const WrittenLimit& written,
                         const ForecastOptions& options, const Log& log)
    : limit_text(written.text), horizon(options.horizon), now(grid.last_sample_time) {
  const Limit limit = written.for_series(trace, log);
  const Seconds spacing = std::min(grid.spacing, grid.step);
  Question question = grid.question(horizon.steps(grid.step), options.level);
  question.end = now + spacing.count();
  horizon_end = question.end + (static_cast<double>(question.steps) * grid.step).count();

  const StepGrid steps{now + spacing.count() / 2, grid.step};
  const std::size_t count =
      std::min(steps_before_origin(trace.samples.front().time, steps), grid.steps() + 1);
  const auto present = std::find_if(trace.samples.rbegin(), trace.samples.rend(),
                                    [](const Sample& sample) { return !std::isnan(sample.value); });
  running_out = find_running_out(
      options.predictor,
      summarise_steps(trace.samples, steps, count, limit.is_floor ? &Step::low : &Step::high),
      present->value, limit, question, spacing);
}

std::string TimeToLimit::describe(const Zone& zone) const {
  const RunningOut& out = running_out;
  if (out.already) return fmt::format("has reached {} already", limit_text);

  const auto wait_for = [&](double time) {
    const Seconds wait(time - now);
    return format_step(wait > std::chrono::hours(1) ? std::chrono::round<std::chrono::minutes>(wait)
                                                    : wait);
  };
  // Half a step short of the end, to be within the last step.
  const auto chance = out.chance_by(horizon_end - out.step.count() / 2);
  if (!chance) {
    const std::string supported = format_step(static_cast<double>(out.chances.size()) * out.step);
    return fmt::format(
        "is not expected to reach {} within {}; its history is too short to look further",
        limit_text, supported);
  }
  if (std::isfinite(out.median)) {
    return fmt::format("reaches {} at {}, in {} (earliest {}, latest {}; chance {})", limit_text,
                       zone.text(out.median), wait_for(out.median), wait_for(out.earliest),
                       std::isfinite(out.latest) ? wait_for(out.latest) : "unknown",
                       percent(*chance));
  }
  return fmt::format(
      "does not reach {} within {} ({}chance {})", limit_text, horizon.in_words(),
      std::isfinite(out.earliest) ? fmt::format("earliest {}; ", wait_for(out.earliest)) : "",
      percent(*chance));
}

}  // namespace foreload
