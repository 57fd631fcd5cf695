#pragma once

#include <string>

#include "trackers/predictors/batch/auto/history.hpp"

namespace foreload::batch_auto {

/// A column for each candidate, and a row for each step to come.
using Paths = Eigen::ArrayXXf;

/// What a forecast rests on.
struct Basis {
  std::string words;  ///< such as "the last 3 weeks' same weekday"
  float share = 0;    ///< of the weight
  Index plain = 0;    ///< the candidate that does just what the words say
};

/// Many simple forecasts of one series, each right about some kind of behaviour: levels, slopes,
/// and the daily, weekly and own rhythms in several variants. They can be made from any moment of
/// the history, which is how each gets a track record.
class Candidates {
 public:
  static constexpr Index count = 76;

  /// The history has at least two steps, and must outlive this.
  explicit Candidates(const History& history);

  /// From the first `known` steps. A candidate that needs more history repeats the last value.
  [[nodiscard]] Paths forecast(Index known, Index ahead) const;

  /// The family of candidates that has the most of these weights.
  [[nodiscard]] Basis basis_of(const ArrayView& weights) const;

  [[nodiscard]] Index own_period() const { return own_period_; }

 private:
  class Maker;

  const History& history_;
  Index own_period_;
};

}  // namespace foreload::batch_auto
