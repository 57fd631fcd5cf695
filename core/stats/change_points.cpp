#include "core/stats/change_points.hpp"

#include "core/stats/two_samples.hpp"
#include "core/stats/two_state_model.hpp"

namespace foreload {
namespace {

constexpr std::size_t shortest = 3;

/// Strict, since the model has picked the very cuts that make the parts differ most.
constexpr double significance = 0.001;

bool differ(std::span<const double> a, std::span<const double> b) {
  return std::min(a.size(), b.size()) >= shortest &&
         (t_test(a, b).p < significance || f_test(a, b).p < significance);
}

Segments with_alike_joined(const Segments& parts, std::span<const double> x) {
  Segments joined;
  for (Segment part : parts) {
    for (; !joined.empty() && !differ(joined.back().of(x), part.of(x)); joined.pop_back())
      part.begin = joined.back().begin;
    joined.push_back(part);
  }
  return joined;
}

/// A run too short to test goes with the next, or at the end with the last.
Segments with_short_joined(const Segments& parts) {
  Segments joined;
  for (const Segment& part : parts) {
    if (joined.empty() || joined.back().size() >= shortest) {
      joined.push_back(part);
    } else {
      joined.back().end = part.end;
    }
  }
  return joined;
}

}  // namespace

Segments find_segments(std::span<const double> x) {
  Segments found;
  for (Segments waiting{{0, x.size()}}; !waiting.empty();) {
    const Segment whole = waiting.back();
    waiting.pop_back();
    const auto values = whole.of(x);
    const Segments parts =
        whole.size() < 2 * shortest
            ? Segments()
            : with_alike_joined(with_short_joined(two_state_path(values)), values);
    if (parts.size() <= 1) {
      found.push_back(whole);
      continue;
    }
    for (std::size_t i = parts.size(); i-- > 0;)
      waiting.push_back({whole.begin + parts[i].begin, whole.begin + parts[i].end});
  }
  return with_alike_joined(found, x);
}

}  // namespace foreload
