#include "cli/forecast/grid.hpp"

#include "core/signals/downsampler.hpp"
#include "core/stats/gaps.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

double to_microseconds(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

}  // namespace

Timeline timeline_of(std::span<const Trace> traces) {
  const Trace& longest = *std::ranges::max_element(
      traces, {}, [](const Trace& trace) { return trace.samples.size(); });
  const Seconds spacing =
      longest.months ? longest.months->step() : spacing_of(longest.samples).value_or(longest.step);
  double last = -HUGE_VAL;
  for (const Trace& trace : traces) last = std::max(last, trace.samples.back().time);
  return {last, spacing, spacing};
}

Grid Grid::of(std::span<const Trace> traces, std::optional<Seconds> step, const Log& log) {
  double first = HUGE_VAL;
  for (const Trace& trace : traces) first = std::min(first, trace.samples.front().time);
  Grid grid{timeline_of(traces), traces.front().file};
  grid.step = step.value_or(grid.spacing);
  if (const auto monthly = std::ranges::find_if(
          traces,
          [&](const Trace& trace) { return trace.months && trace.months->step() == grid.step; });
      monthly != traces.end() && !step)
    grid.months = monthly->months;
  const MeanSteps mean_steps(grid, step.has_value());
  grid.end = mean_steps.end;

  const std::size_t limit = std::min(Timeline::max_steps, Table::max_samples / traces.size());
  const std::size_t spanned = steps_before_origin(first, mean_steps.grid);
  const std::size_t steps = std::min(spanned, limit);
  if (spanned > limit) {
    log(Severity::info,
        fmt::format("{}: using the last {} steps; a longer --step reaches further back", grid.file,
                    steps));
  }
  for (const Trace& trace : traces) {
    Means means = mean_steps.means_of(trace.samples, steps);
    if (std::isnan(newest_in(means))) {
      log(Severity::warning, fmt::format("{}: {} has no recent value; leaving it out", grid.file,
                                         quote(trace.name())));
      continue;
    }
    grid.names.push_back(trace.name());
    grid.dimensions.push_back(trace.dimension);
    grid.units.push_back(trace.unit());
    grid.ranges.push_back(trace.range());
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
