#include "cli/plan/time_to_limit.hpp"

#include "cli/report/table.hpp"

namespace foreload {

TimeToLimit::TimeToLimit(const Trace& trace, const Timeline& timeline, Limit limit,
                         const ForecastOptions& options)
    : horizon(options.horizon),
      now(timeline.now),
      present(std::find_if(trace.samples.rbegin(), trace.samples.rend(),
                           [](Sample sample) { return !std::isnan(sample.value); })
                  ->value),
      running_out(find_running_out(
          options.predictor, timeline.extremes(trace, limit), present, limit,
          timeline.request(horizon.steps(timeline.step), options.level), timeline.spacing)) {}

std::optional<double> TimeToLimit::chance() const {
  const double middle_of_last_step = static_cast<double>(horizon.steps(running_out.step)) - 0.5;
  return running_out.chance_by(running_out.start + middle_of_last_step * running_out.step.count());
}

std::string TimeToLimit::describe(std::string_view limit_text, const Zone& zone) const {
  const RunningOut& out = running_out;
  if (out.already) return fmt::format("has reached {} already", limit_text);

  const auto wait_for = [&](double time) {
    const Seconds wait(time - now);
    return format_step(wait > std::chrono::hours(1) ? std::chrono::round<std::chrono::minutes>(wait)
                                                    : wait);
  };
  const auto chance = this->chance();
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
