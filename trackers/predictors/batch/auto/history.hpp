#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>

#include "core/text/duration.hpp"

namespace foreload::batch_auto {

using Index = Eigen::Index;
using Array = Eigen::ArrayXf;
using ArrayView = Eigen::Ref<const Array>;

/// Compound growth is followed until it has come to about fifty times the present size.
constexpr float max_log_growth = 4;

constexpr Index max_trained_days = 120;

/// The three time scales that the model looks at, in steps. Where the steps are too long to show a
/// day, or the history far too short, other cycles take these names: for daily steps, a day, a week
/// and four weeks.
struct Spans {
  Index hour = 1;
  Index day = 1;
  Index week = 1;
  bool are_real = false;

  static Spans of(Seconds step, Index history);
};

/// A series as the model sees it: without gaps, ending with its last value, and shifted and scaled
/// so that this value is 0 and its range is 1.
struct History {
  /// `means` has a value. `local_end` is when the step after them begins, in seconds since 1970 on
  /// the local clock.
  History(std::span<const double> means, Seconds step_length, double local_end);

  [[nodiscard]] Index size() const { return x.size(); }
  [[nodiscard]] double to_user(float value) const { return last + unit * value; }
  [[nodiscard]] float from_user(double value) const;

  // Step `size()` is the first to come.
  [[nodiscard]] double days_since_monday(Index step_index) const;
  [[nodiscard]] bool is_weekend(Index step_index) const;

  Array x;
  Array observed;  ///< 1, or 0 where a gap was filled
  double last = 0;
  double unit = 0;         ///< 0 for a constant, which needs no model
  Index trailing_gap = 0;  ///< the steps that were missing after the last value

  Seconds step;
  Spans spans;
  double end = 0;  ///< when step `size()` begins, on the local clock

  Array changes;  ///< each step's from the one before; empty for a constant
  Array flow;     ///< the same without jumps, such as clean-ups
};

/// Of at most a few hundred values, evenly spread.
float rough_quantile(const ArrayView& values, float share);

inline float rough_median(const ArrayView& values) {
  return rough_quantile(values, 0.5F);
}

/// The steps since the last one of which this holds; all of them if it never does.
Index age_of_last(const Eigen::Array<bool, Eigen::Dynamic, 1>& holds);

inline float log_ratio(Index a, Index b) {
  return std::log(static_cast<float>(a) / static_cast<float>(b));
}

/// Like a logarithm for large values of either sign, and linear for small ones: asinh.
template <class Values>
typename Values::PlainObject compressed(const Eigen::ArrayBase<Values>& values) {
  const typename Values::PlainObject sizes = values.abs();
  return (values * 1e20F).min(1).max(-1) * (sizes + (sizes.square() + 1).sqrt()).log();
}

/// The last `count` values, or all. Like any view, it must not outlive them.
inline ArrayView newest(const ArrayView& values, Index count) {
  const Index size = std::min(count, values.size());
  return Eigen::Map<const Array>(values.data() + values.size() - size, size);
}

}  // namespace foreload::batch_auto
