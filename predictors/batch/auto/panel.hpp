#pragma once

#include <span>
#include <vector>

#include "predictors/batch/auto/calendar.hpp"
#include "predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// One number for each expert.
using PerExpert = std::vector<double>;

/// Simple forecasters of one series, all of the form
///
///     rhythm[origin + ahead] + median(series - rhythm, over a window that ends at the origin)
///
/// A rhythm is the median of the last few cycles, or nothing. The panel can forecast from any step
/// of the history, and knows nothing of which expert is right.
class Panel {
 public:
  /// The expert that holds the last value.
  static constexpr std::size_t hold = 0;

  /// For those who keep a number for each expert on the stack.
  static constexpr std::size_t most_experts = 16;

  /// What the experts make of the steps before `origin`.
  struct View {
    std::size_t origin;
    PerExpert levels;
  };

  /// The first step must have a value, and `means` must outlive the panel.
  Panel(std::span<const double> means, const Calendar& calendar);

  [[nodiscard]] std::span<const double> means() const { return means_; }
  [[nodiscard]] std::size_t size() const { return experts_.size(); }

  /// Long windows are thinned to about `samples` values.
  [[nodiscard]] View view(std::size_t origin, std::size_t samples) const;

  /// Every expert's forecast of the step `origin + ahead`.
  void forecast(const View& view, std::size_t ahead, std::span<double> forecasts) const;

 private:
  struct Expert {
    std::size_t window;  ///< in steps; with none, the rhythm is taken as it stands
    double period = 0;
    Means rhythm = {};
  };

  std::span<const double> means_;
  std::vector<Expert> experts_;
  std::size_t understudy_;  ///< speaks for an expert whose rhythm has a gap
};

}  // namespace foreload::batch_auto
