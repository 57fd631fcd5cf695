#include "offline/grid.hpp"

#include "signals/downsampler.hpp"
#include "stats/gaps.hpp"
#include "stats/summary.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// A Unix time in a double is good to about this.
constexpr double microsecond = 1e-6;

double to_microseconds(double seconds) {
  return std::round(seconds * 1e6) / 1e6;
}

/// The median of the fullest series' last spacings, since it is the present that goes on.
Seconds own_spacing(std::span<const Trace> traces) {
  constexpr std::size_t considered = 1001;
  const Trace& fullest = *std::ranges::max_element(
      traces, {}, [](const Trace& trace) { return trace.samples.size(); });
  std::vector<double> spacings;
  for (std::size_t i = fullest.samples.size() - 1; i > 0 && spacings.size() < considered; --i) {
    const double spacing = to_microseconds(fullest.samples[i].time - fullest.samples[i - 1].time);
    if (spacing > 0) spacings.push_back(-spacing);  // of two in the middle, the shorter
  }
  return spacings.empty() ? fullest.step : Seconds(-median_of(spacings));
}

}  // namespace

Grid Grid::of(std::span<const Trace> traces, std::optional<Seconds> step, const Log& log) {
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  for (const Trace& trace : traces) {
    first = std::min(first, trace.samples.front().time);
    last = std::max(last, trace.samples.back().time);
  }
  const Seconds spacing = own_spacing(traces);
  Grid grid{traces.front().file, step.value_or(spacing)};
  grid.last_sample_time = last;
  grid.spacing = spacing;
  const double length = grid.step.count();
  grid.end = step ? (std::floor((last + microsecond) / length) + 1) * length : last + length;
  // On its own spacing, a sample that is a little early still belongs to its step.
  const double slack = step ? microsecond : length / 2;
  const StepGrid step_grid{grid.end - slack, grid.step};

  const std::size_t limit = std::min(max_steps, Table::most_samples / traces.size());
  const std::size_t spanned = steps_before_origin(first, step_grid);
  const std::size_t steps = std::min(spanned, limit);
  if (spanned > limit) {
    log(Severity::info,
        fmt::format("{}: using the last {} steps; a longer --step reaches further back", grid.file,
                    steps));
  }
  // With less than a sample to spare, the clock may just have been early.
  const bool ends_in_mid_step = last + 1.5 * spacing.count() < grid.end;
  for (const Trace& trace : traces) {
    Means means = summarise_steps(trace.samples, step_grid, steps);
    if (std::isnan(newest_in(means))) {
      log(Severity::warning,
          fmt::format("{}: {} has no recent value; leaving it out", grid.file, quote(trace.name)));
      continue;
    }
    if (ends_in_mid_step && !std::isnan(newest_in(std::span(means).first(steps - 1))))
      means.back() = NAN;
    grid.names.push_back(trace.name);
    grid.dimensions.push_back(trace.dimension);
    grid.series.push_back(std::move(means));
  }
  if (grid.series.empty()) throw Error("{} has no recent value; give a longer --step", grid.file);
  return grid;
}

double Grid::time_of(std::size_t index) const {
  return to_microseconds(end + (static_cast<double>(index) - static_cast<double>(steps())) *
                                   step.count());
}

}  // namespace foreload
