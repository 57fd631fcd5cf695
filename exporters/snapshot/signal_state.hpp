#pragma once

#include "core/signals/recent_history.hpp"
#include "exporters/snapshot/long_forecast.hpp"
#include "trackers/capacity/peak.hpp"
#include "trackers/direction.hpp"

namespace foreload {

/// Whether a sample from this time still speaks for the present.
inline bool is_recent(std::optional<Instant> time, Instant now, Duration interval) {
  return time && now - *time <= 2 * interval + std::chrono::seconds(1);
}

/// One signal, as the model thread last saw it.
struct SignalState {
  /// When its source falls silent, trends and forecasts stand for as many steps as a gap would.
  static constexpr int max_silence = 30;

  SeriesId id = 0;
  SignalRef signal;
  SignalSpecRef spec;
  Instant updated_at;
  std::optional<double> capacity;
  std::optional<double> sample;               ///< empty in a gap
  std::optional<Instant> sampled_at;          ///< of the newest sample, however old
  std::vector<std::optional<double>> trends;  ///< as in ModelSet
  std::vector<Forecast> forecasts;
  std::shared_ptr<const RecentHistory> recent;  ///< it may be a step newer than the rest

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

  [[nodiscard]] Direction direction() const { return direction_of(recent->read().samples()); }

  [[nodiscard]] std::optional<double> limit() const { return spec->limit(capacity); }

  /// It needs no forecast, so it holds from the very sample that reaches the capacity.
  [[nodiscard]] bool is_full_at(Instant now) const {
    return limit() && (spec->runs_out_at_a_peak ? sample_at(now) : trend_at(now)) >= limit();
  }

  /// For each online horizon, a bound on the samples until then. NaN if there is no recent sample.
  [[nodiscard]] std::vector<double> short_peaks() const {
    const std::vector<double> samples = recent->read().samples();
    std::vector<double> peaks;
    peaks.reserve(spec->online.horizons.size());
    for (const std::size_t steps : spec->online.horizons)
      peaks.push_back(samples.empty() ? NAN : peak_bound(samples, steps, spec->online.level));
    return peaks;
  }

  /// The highest sample of the last minute, or of the last step if that is longer.
  [[nodiscard]] std::optional<double> peak_at(Instant now) const {
    const Tick steps = std::chrono::minutes(1) / interval();
    if (steps <= 1) return sample_at(now);
    const std::vector<double> samples =
        recent->read().samples((now - spec->schedule.origin) / interval() - steps + 1);
    return samples.empty() ? std::nullopt : std::optional(std::ranges::max(samples));
  }
};

}  // namespace foreload
