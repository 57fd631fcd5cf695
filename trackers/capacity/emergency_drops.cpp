#include "trackers/capacity/emergency_drops.hpp"

#include <algorithm>

#include "core/stats/gaps.hpp"

namespace foreload {
namespace {

// Shares of the way from the lowest value to the limit.
constexpr double near_limit = 0.05;
constexpr double min_drop = 0.1;

/// In a gradual climb, no step rises by more than this share of the drop.
constexpr double max_rise = 0.25;

/// A drop takes at most so many steps, and one by the clock is no more than so many out of time.
constexpr std::ptrdiff_t slack = 2;

/// How far the series falls in the steps after this one.
double fall_after(std::span<const double> x, std::ptrdiff_t t) {
  if (t < 0 || t >= std::ssize(x)) return 0;
  const auto after = x.subspan(static_cast<std::size_t>(t));
  return after.front() -
         std::ranges::min(after.first(std::min<std::size_t>(after.size(), slack + 1)));
}

/// Whether the last half of what then fell was gained gradually.
bool climbed_gradually(std::span<const double> until_top, double drop) {
  for (std::size_t t = until_top.size() - 1; t > 0; --t) {
    if (until_top[t] - until_top[t - 1] > max_rise * drop) return false;
    if (until_top[t - 1] < until_top.back() - drop / 2) break;
  }
  return true;
}

bool is_by_the_clock(std::span<const double> x, std::ptrdiff_t top, double drop, Seconds step) {
  for (const int days : {-7, -1, 1, 7}) {
    const std::ptrdiff_t lag = std::lround(std::chrono::days(days) / step);
    if (std::abs(lag) > 2 * slack && fall_after(x, top + lag - 1) > drop / 2) return true;
  }
  return false;
}

}  // namespace

void undo_emergency_drops(Means& highs, double limit, Seconds step) {
  const std::vector<double> x = bridged(highs);
  const double room = limit - std::ranges::min(x);
  double undone = 0;
  for (std::size_t t = x.size() - 1; t-- > 0;) {
    const auto top = static_cast<std::ptrdiff_t>(t);
    const double drop = fall_after(x, top);
    if (x[t] >= limit - near_limit * room && x[t] - x[t + 1] > min_drop * room / 2 &&
        drop > min_drop * room && climbed_gradually(std::span(x).first(t + 1), drop) &&
        !is_by_the_clock(x, top, drop, step)) {
      highs[t + 1] = std::min(highs[t + 1], x[t] - drop - undone);
      undone += drop;
    }
    highs[t] -= undone;
  }
}

}  // namespace foreload
