#pragma once

#include <array>
#include <optional>
#include <vector>

#include "core/stats/delay_line.hpp"
#include "core/stats/fading_mean.hpp"
#include "core/stats/holt_trend.hpp"
#include "trackers/predictors/duration/auto/views.hpp"

namespace foreload {

/// Forecasts for a job that is regular enough to be extrapolated, which past runs alone cannot do.
///
/// Each is a Holt-Winters model of the logarithm of the duration: a level, a slope, and a profile
/// over the day, over the week or none. They differ in that, and in how quickly they adapt.
class Smoothers {
 public:
  Smoothers();

  /// `rival` is what was forecast by other means at the run's start.
  void learn(const FinishedRun& run, double rival);

  /// The best one's forecast with each of its latest errors, shortest first. It is empty unless
  /// that one has clearly beaten the rival.
  [[nodiscard]] std::vector<double> outcomes(const Start& start) const;

 private:
  enum Season : std::size_t { none, day, week, seasons };

  struct Cell {
    double offset = 0;
    double count = 0;
  };

  struct Smoother {
    Season season;
    double level_rate;
    double slope_rate;
    HoltTrend trend{};
    FadingMean error = FadingMean::with_memory(error_memory);
    DelayLine<float> errors{errors_kept};
  };

  /// In runs.
  static constexpr double error_memory = 60;
  static constexpr std::size_t errors_kept = 100;

  [[nodiscard]] static std::size_t cell_of(Season season, const Start& start);
  [[nodiscard]] double offset_at(Season season, const Start& start) const;
  void learn_profile(Season season, const Start& start, double logarithm);

  std::vector<Smoother> smoothers_;
  std::array<std::vector<Cell>, seasons> profiles_;
  std::array<double, seasons> base_{};  ///< what each profile is measured from
  FadingMean rival_error_ = FadingMean::with_memory(error_memory);
  double last_end_ = -HUGE_VAL;
};

}  // namespace foreload
