#pragma once

#include "core/signals/descriptor.hpp"
#include "core/signals/slot.hpp"
#include "trackers/capacity/capacity_forecast.hpp"
#include "trackers/predictors/batch/timeline.hpp"

namespace foreload {

/// The highest value from now until a horizon.
struct PeakEstimate {
  double median = NAN;
  double upper = NAN;  ///< at the upper end of the level, so by default it holds 95% of the time
};

/// One series' past as the capacity models take it. The commands and the library ask it their
/// questions. Those throw Error for a wrong predictor, or a horizon of too many steps.
struct PeakHistory {
  /// What counts as the series' peak.
  struct Measure {
    SignalKind kind = SignalKind::level;
    std::optional<Limit> limit{};       ///< towards a floor, the peak is the lowest value
    Seconds load_window = slot_length;  ///< a load's values are its means over this
  };

  class Builder;

  /// Throws Error if no step has a value.
  static PeakHistory of(std::span<const Sample> samples, Timeline timeline, Measure measure);

  /// The steps of the last week.
  [[nodiscard]] std::span<const double> last_week() const;

  /// The highest value of the last week, or with `lows` the lowest. NaN if it has none.
  [[nodiscard]] double recent_peak(bool lows = false) const;

  [[nodiscard]] ForecastRequest request(const ForecastOptions& options) const;
  [[nodiscard]] CapacityForecast time_to(Limit limit, const ForecastOptions& options) const;

  /// It is NaN if the history is too short to look so far.
  [[nodiscard]] PeakEstimate peak(const ForecastOptions& options) const;

  Timeline timeline;
  Means extremes;
  double present = NAN;                  ///< a level's newest sample, or a load's newest mean
  Seconds time_at_limit{};               ///< in the last week
  Seconds horizon_step = timeline.step;  ///< what a horizon counts if it is a bare number
};

/// Takes samples one at a time, oldest first, and keeps only their steps.
class PeakHistory::Builder {
 public:
  Builder(Timeline timeline, Measure measure);

  void add(Sample sample);

  /// Throws Error if no step has a value.
  PeakHistory finish() &&;

 private:
  void close(const std::optional<Step>& window);
  void keep(Sample value);

  PeakHistory history_;
  Measure measure_;
  std::optional<Downsampler> windows_;
};

}  // namespace foreload
