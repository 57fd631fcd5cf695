#pragma once

#include "trackers/predictors/batch/auto/history.hpp"
#include "trackers/training/generator.hpp"

namespace foreload::training {

/// The lengths of one series and of its steps.
struct Sizes {
  static Sizes in_days(double step_seconds, double past, double ahead, double stock_share);

  /// For a series with a value each day.
  static Sizes daily(Random& random);

  /// For a series with a value every few seconds.
  static Sizes fast(Random& random);

  /// For a series about this topic, with steps of this length.
  static Sizes about(Topic topic, double step_seconds, Random& random);

  [[nodiscard]] double day() const { return 86400 / step_seconds; }

  double step_seconds = 0;
  Index now = 0;
  Index ahead = 0;
  double stock_share = 0;
  /// A step sums up this many generated ones, so that it hides what a real step does.
  Index parts = 1;
  Topic topic = Topic::none;
};

/// A generated series, cut at the present.
struct SampledSeries {
  /// It tries new sizes until the past is not constant.
  static SampledSeries make(Random& random, Sizes (*choose_sizes)(Random&));

  batch_auto::History history;
  batch_auto::Array future;  ///< in the history's units
};

}  // namespace foreload::training
