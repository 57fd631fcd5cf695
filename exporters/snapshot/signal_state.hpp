#pragma once

#include "exporters/snapshot/anomaly_state.hpp"
#include "exporters/snapshot/long_forecast.hpp"
#include "trackers/direction.hpp"

namespace foreload {

/// Whether a sample from this time still speaks for the present.
inline bool is_recent(std::optional<Instant> time, Instant now, Duration interval) {
  return time && now - *time <= 2 * interval + std::chrono::seconds(1);
}

/// One signal's finished values. The methods only leave out what has grown too old to show, since
/// the threads that would replace it may be stuck.
struct SignalState {
  /// When its source falls silent, trends and forecasts stand for as many steps as a gap would.
  static constexpr int max_silence = 30;

  /// One step of the live page's chart, as offsets from `recent_base`. NaN marks a gap.
  struct Point {
    float sample = NAN;
    float trend = NAN;
  };

  SeriesId id = 0;
  std::uint64_t revision = 0;  ///< grows whenever the series changes
  SignalRef signal;
  SignalSpecRef spec;
  Instant updated_at;
  std::optional<double> capacity;
  std::optional<double> sample;       ///< empty in a gap
  std::optional<Instant> sampled_at;  ///< of the newest sample, however old
  std::optional<double> peak;         ///< the highest sample of the last minute
  Direction direction = Direction::steady;
  std::vector<std::optional<double>> trends;  ///< one for each tracker
  std::vector<ExportedForecast> forecasts;    ///< the short ones, and then the long ones
  double recent_base = 0;
  std::vector<Point> recent;  ///< oldest first

  std::shared_ptr<const LongForecast> long_forecast;
  std::shared_ptr<const AnomalyState> anomalies;
  /// Set from the very sample that reaches the capacity, with no need of a forecast.
  std::optional<CapacityForecast> reached;

  [[nodiscard]] Duration interval() const { return spec->schedule.interval; }

  [[nodiscard]] bool is_tracked(Instant now) const {
    return now - updated_at <= max_silence * interval() + std::chrono::seconds(1);
  }

  [[nodiscard]] std::optional<double> sample_at(Instant now) const {
    return is_recent(sampled_at, now, interval()) ? sample : std::nullopt;
  }

  [[nodiscard]] std::optional<double> trend_at(Instant now, std::size_t tracker = 0) const {
    return is_tracked(now) ? trends[tracker] : std::nullopt;
  }

  [[nodiscard]] std::optional<double> peak_at(Instant now) const {
    return sample_at(now) || (sampled_at && now - *sampled_at < std::chrono::minutes(1))
               ? peak
               : std::nullopt;
  }
};

}  // namespace foreload
