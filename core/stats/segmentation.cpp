#include "core/stats/segmentation.hpp"

#include "core/stats/summary.hpp"

namespace foreload {
namespace {

double deviation(std::span<const double> x, Segment segment) {
  return std::sqrt(variance_of(segment.of(x)));
}

Segments equal_segments(std::size_t size, std::size_t k) {
  k = std::clamp<std::size_t>(k, 1, size);
  Segments segments(k);
  for (std::size_t i = 0; i < k; ++i) segments[i] = {i * size / k, (i + 1) * size / k};
  return segments;
}

/// Cuts each segment that is over the limit at `cut(segment)`, and its parts likewise.
Segments split(std::span<const double> x, double limit, Segments waiting, auto cut) {
  Segments within;
  std::ranges::reverse(waiting);
  while (!waiting.empty()) {
    const Segment segment = waiting.back();
    waiting.pop_back();
    if (deviation(x, segment) <= limit) {
      within.push_back(segment);
    } else {
      const std::size_t at = cut(segment);
      waiting.insert(waiting.end(), {{at, segment.end}, {segment.begin, at}});
    }
  }
  return within;
}

}  // namespace

// The paper's pseudocode is one pass, which repeated would split and merge for ever. Here nothing
// within the limit is split, and no merge goes over it, so each is needed only once.
Segments k_max_sdev(std::span<const double> x, double limit, std::size_t k) {
  const auto middle = [](Segment segment) { return segment.begin + segment.size() / 2; };
  Segments merged;
  for (Segment segment : split(x, limit, equal_segments(x.size(), k), middle)) {
    for (; !merged.empty() && deviation(x, {merged.back().begin, segment.end}) <= limit;
         merged.pop_back())
      segment.begin = merged.back().begin;
    merged.push_back(segment);
  }
  return merged;
}

std::size_t choose_k(std::span<const double> x) {
  std::size_t best = 2;
  double best_rank = 0;
  for (std::size_t k = 2; k <= x.size() / 4; k += 2) {
    Mean rank;
    double before = NAN;
    for (const Segment& segment : equal_segments(x.size(), k)) {
      const double mean = mean_of(segment.of(x));
      rank.add(std::abs(mean - before));
      before = mean;
    }
    if (rank.value() <= best_rank) continue;
    best_rank = rank.value();
    best = k;
  }
  return best;
}

Segments sliding_window(std::span<const double> x, double limit) {
  Segments segments{{0, 1}};
  for (std::size_t t = 1; t < x.size(); ++t) {
    if (deviation(x, {segments.back().begin, t + 1}) > limit) segments.push_back({t, t});
    ++segments.back().end;
  }
  return segments;
}

Segments top_down(std::span<const double> x, double limit) {
  const auto squares = [&](Segment segment) {
    return variance_of(segment.of(x)) * static_cast<double>(segment.size() - 1);
  };
  return split(x, limit, {{0, x.size()}}, [&](Segment segment) {
    std::size_t best = segment.begin + 1;
    double least = HUGE_VAL;
    for (std::size_t at = best; at < segment.end; ++at) {
      const double left = squares({segment.begin, at}) + squares({at, segment.end});
      if (left >= least) continue;
      least = left;
      best = at;
    }
    return best;
  });
}

Segments bottom_up(std::span<const double> x, double limit) {
  Segments segments = equal_segments(x.size(), x.size());
  for (;;) {
    auto best = segments.end();
    double least = HUGE_VAL;
    for (auto left = segments.begin(); left + 1 != segments.end(); ++left) {
      const double together = deviation(x, {left->begin, left[1].end});
      if (together >= least) continue;
      least = together;
      best = left;
    }
    if (least > limit) return segments;
    best->end = best[1].end;
    segments.erase(best + 1);
  }
}

Segments fewest_segments(std::span<const double> x, double limit) {
  std::vector<Segments> best(x.size() + 1);  // for each length of prefix
  for (std::size_t end = 1; end <= x.size(); ++end) {
    std::size_t from = end - 1;
    for (std::size_t begin = 0; begin + 1 < end; ++begin) {
      if (best[begin].size() < best[from].size() && deviation(x, {begin, end}) <= limit)
        from = begin;
    }
    best[end] = best[from];
    best[end].push_back({from, end});
  }
  return best.back();
}

}  // namespace foreload
