#include "core/stats/running_quantiles.hpp"

#include <algorithm>

#include "core/stats/summary.hpp"

namespace foreload {

RunningQuantiles::RunningQuantiles(std::size_t window) : arrivals_(window), sorted_(window) {}

void RunningQuantiles::add(double value) {
  const auto begin = sorted_.begin();
  const auto end = begin + static_cast<std::ptrdiff_t>(size());
  const auto vacancy =
      arrivals_.full() ? std::lower_bound(begin, end, arrivals_.ago(size() - 1)) : end;
  const auto place = std::lower_bound(begin, end, value);

  // Only the values between the one that leaves and the one that arrives have to move.
  if (place <= vacancy) {
    std::copy_backward(place, vacancy, vacancy + 1);
    *place = value;
  } else {
    *std::copy(vacancy + 1, place, vacancy) = value;
  }
  arrivals_.push(value);
}

double RunningQuantiles::quantile(double share) const {
  return size() == 0 ? 0 : quantile_in(sorted(), share);
}

}  // namespace foreload
