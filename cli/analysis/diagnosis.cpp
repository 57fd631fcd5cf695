#include "cli/analysis/diagnosis.hpp"

#include <algorithm>

#include "core/stats/autocorrelation.hpp"
#include "core/stats/gaps.hpp"
#include "core/stats/unit_root.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_tested_steps = 10'000;
constexpr std::size_t partial_lags = 10;

}  // namespace

Grid coarse_grid(std::span<const Trace> traces, std::size_t max_steps, const Log& log) {
  Seconds step{};
  double first = HUGE_VAL;
  double last = -HUGE_VAL;
  for (const Trace& trace : traces) {
    step = std::max(step, trace.step);
    first = std::min(first, trace.samples.front().time);
    last = std::max(last, trace.samples.back().time);
  }
  const double together = std::ceil(Seconds(last - first) / step / static_cast<double>(max_steps));
  return Grid::of(traces, together > 1 ? std::optional(together * step) : std::nullopt, log);
}

Diagnosis::Diagnosis(const Trace& trace, const Zone* zone)
    : grid(coarse_grid({&trace, 1}, max_tested_steps, [](Severity, std::string_view) {})) {
  const std::vector<double> x = bridged(grid.series.front());
  season = find_season(x);
  partial_autocorrelation =
      foreload::partial_autocorrelation(autocorrelation(x), std::min(partial_lags, x.size() / 4));
  phillips_perron = phillips_perron_test(x);
  dickey_fuller = dickey_fuller_test(x);
  kpss = kpss_test(x);
  bartlett = bartlett_test(x);
  anomalies = Events::of(x, grid.time_of(0), grid.step, zone);
}

}  // namespace foreload
