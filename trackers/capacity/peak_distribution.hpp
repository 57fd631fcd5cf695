#pragma once

#include <string_view>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// The distribution of a series' coming peak. Every chance, day, room and size is read from it.
///
/// Beyond the first day it rests on each hour's highest value, however short the steps are. So the
/// agent, which keeps five-minute steps, and a command that reads hours give the same answers.
class PeakDistribution {
 public:
  /// It looks no further ahead than this many times the length of the history.
  static constexpr std::size_t max_lead_per_history = 10;

  /// `highs` has a value, and is the highest of each past step: of a level's samples, or of a
  /// load's five-minute means. Throws Error for a wrong predictor.
  PeakDistribution(std::string_view predictor, const Means& highs, ForecastRequest request);

  /// It has only as many steps as the history supports, and at least one.
  [[nodiscard]] const ForecastRequest& request() const { return request_; }

  /// For each of those steps, the chance that the peak has reached `limit`. It never falls.
  [[nodiscard]] std::vector<float> chances(double limit) const;

  /// The value that the peak of the next steps, by default all, stays below with this chance.
  [[nodiscard]] double quantile(double share, std::size_t steps = SIZE_MAX) const;

 private:
  /// One forecast, which serves for the request's steps from `first` to `last`.
  struct Stretch {
    std::unique_ptr<PeakForecast> forecast;
    double ratio = 1;  ///< the request's steps in one of its own
    std::size_t first = 0;
    std::size_t last = 0;

    /// Its own steps at leads that double, and the one in which the request's step `until` ends.
    [[nodiscard]] std::vector<std::size_t> knots(std::size_t until) const;
  };

  ForecastRequest request_;
  std::vector<Stretch> stretches_;
};

}  // namespace foreload
