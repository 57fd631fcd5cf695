#include "cli/forecast/grid.hpp"

#include "core/signals/downsampler.hpp"
#include "core/stats/gaps.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// A Unix time in a double is good to about this.
constexpr double microsecond = 1e-6;

double to_microseconds(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

}  // namespace

Grid Grid::of(std::span<const Trace> traces, std::optional<Seconds> step, const Log& log) {
  double first = HUGE_VAL;
  std::vector<const Trace*> all;
  for (const Trace& trace : traces) {
    first = std::min(first, trace.samples.front().time);
    all.push_back(&trace);
  }
  Grid grid{Timeline::of(all), traces.front().file};
  grid.step = step.value_or(grid.spacing);
  const double last = grid.now;
  if (const auto monthly = std::ranges::find_if(
          traces,
          [&](const Trace& trace) { return trace.months && trace.months->step() == grid.step; });
      monthly != traces.end() && !step)
    grid.months = monthly->months;
  const double length = grid.step.count();
  grid.end = step ? (std::floor((last + microsecond) / length) + 1) * length : last + length;
  // On its own spacing, a sample that is a little early still belongs to its step.
  const double slack = step ? microsecond : length / 2;
  const StepGrid step_grid{grid.end - slack, grid.step};

  const std::size_t limit = std::min(Timeline::max_steps, Table::max_samples / traces.size());
  const std::size_t spanned = steps_before_origin(first, step_grid);
  const std::size_t steps = std::min(spanned, limit);
  if (spanned > limit) {
    log(Severity::info,
        fmt::format("{}: using the last {} steps; a longer --step reaches further back", grid.file,
                    steps));
  }
  // With less than a sample to spare, the clock may just have been early.
  const bool ends_in_mid_step = last + 1.5 * grid.spacing.count() < grid.end;
  for (const Trace& trace : traces) {
    Means means = summarise_steps(trace.samples, step_grid, steps);
    if (std::isnan(newest_in(means))) {
      log(Severity::warning, fmt::format("{}: {} has no recent value; leaving it out", grid.file,
                                         quote(trace.name())));
      continue;
    }
    if (ends_in_mid_step && !std::isnan(newest_in(std::span(means).first(steps - 1))))
      means.back() = NAN;
    grid.names.push_back(trace.name());
    grid.dimensions.push_back(trace.dimension);
    grid.series.push_back(std::move(means));
  }
  if (grid.series.empty()) throw Error("{} has no recent value; give a longer --step", grid.file);
  return grid;
}

double Grid::time_of(std::size_t index) const {
  const double time =
      end + (static_cast<double>(index) - static_cast<double>(steps())) * step.count();
  return months ? months->nearest(time) : to_microseconds(time);
}

}  // namespace foreload
