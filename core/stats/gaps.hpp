#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace foreload {

/// The values with each gap bridged by a straight line, and a gap at either end held level.
inline std::vector<double> bridged(std::span<const double> values) {
  std::vector<double> whole(values.begin(), values.end());
  for (std::size_t first = 0; first < whole.size(); ++first) {
    std::size_t end = first;
    while (end < whole.size() && std::isnan(whole[end])) ++end;
    if (end - first == whole.size()) break;
    for (std::size_t t = first; t < end; ++t) {
      const double from = whole[first > 0 ? first - 1 : end];
      const double to = end < whole.size() ? whole[end] : from;
      whole[t] = std::lerp(
          from, to, static_cast<double>(t - first + 1) / static_cast<double>(end - first + 1));
    }
    first = end;
  }
  return whole;
}

/// The last value that is no gap; NaN if there is none.
inline double newest_in(std::span<const double> values) {
  while (!values.empty() && std::isnan(values.back())) values = values.first(values.size() - 1);
  return values.empty() ? NAN : values.back();
}

}  // namespace foreload
