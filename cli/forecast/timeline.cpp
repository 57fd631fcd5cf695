#include "cli/forecast/timeline.hpp"

#include "core/signals/downsampler.hpp"
#include "core/stats/gaps.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// The median of the last spacings, since it is the present that goes on.
Seconds own_spacing(const Trace& trace) {
  if (trace.months) return trace.months->step();
  constexpr std::size_t considered = 1001;
  std::vector<double> spacings;
  for (std::size_t i = trace.samples.size() - 1; i > 0 && spacings.size() < considered; --i) {
    // A Unix time in a double is good to about a microsecond.
    const double spacing =
        std::round((trace.samples[i].time - trace.samples[i - 1].time) * 1e6) / 1e6;
    if (spacing > 0) spacings.push_back(-spacing);  // of two in the middle, the shorter
  }
  return spacings.empty() ? trace.step : Seconds(-median_of(spacings));
}

}  // namespace

Timeline Timeline::of(std::span<const Trace* const> traces) {
  const Seconds spacing = own_spacing(
      *std::ranges::max(traces, {}, [](const Trace* trace) { return trace->samples.size(); }));
  double last = -HUGE_VAL;
  for (const Trace* trace : traces) last = std::max(last, trace->samples.back().time);
  return {last, spacing, spacing};
}

Means Timeline::extremes(const Trace& trace, Limit limit) const {
  const StepGrid steps{now + std::min(spacing, step).count() / 2, step};
  const std::size_t count =
      std::min(steps_before_origin(trace.samples.front().time, steps), max_steps);
  Means found =
      summarise_steps(trace.samples, steps, count, limit.is_floor ? &Step::low : &Step::high);
  if (std::isnan(newest_in(found)))
    throw Error("{} has no recent value; give a longer --step", quote(trace.name()));
  return found;
}

}  // namespace foreload
