#pragma once

#include <optional>

#include "agent/history/recorder.hpp"
#include "core/stats/delay_line.hpp"
#include "exporters/snapshot/signal_state.hpp"
#include "trackers/dispatch/load_level.hpp"
#include "trackers/dispatch/policy.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {

/// One signal on the model thread: its online models, its recent samples and its long history.
class Series {
 public:
  /// It takes up where the signal left off before a restart. `first` is its first frame.
  Series(SignalRef signal, SignalSpecRef spec, Recorder& recorder, const Frame& first);
  ~Series() { handle_->gone = true; }
  Series(const Series&) = delete;
  Series& operator=(const Series&) = delete;

  [[nodiscard]] const SignalSpec& spec() const { return *spec_; }

  /// Goes on under another spec, with its long history whole. New online models first replay at
  /// most so many of its recent steps.
  void configure(SignalSpecRef spec, std::size_t max_replayed);

  void update(const Reading& reading, const Frame& frame);

  /// Whether the signal has a capacity, and so can be part of the load.
  [[nodiscard]] bool has_load() const;

  /// The signal's part in the load. Empty if it has fallen silent.
  [[nodiscard]] std::optional<LoadSource> load(Instant now) const;

  /// Brings `state` up to date, in the buffers that it has. `scratch` is working memory.
  void write(SignalState& state, const LongForecasts& long_forecasts,
             std::vector<double>& scratch) const;

 private:
  /// One step of the last few minutes. NaN marks a gap.
  struct Point {
    double sample = NAN;
    double trend = NAN;
  };

  void resume(std::span<const Sample> stored, double until);
  void restart_models(std::size_t max_replayed);
  void run_models(Tick tick, double sample);
  void follow_links(std::span<const double> shares);

  /// Also leaves the recent samples in `samples`, oldest first and without their gaps.
  void write_recent(SignalState& state, std::vector<double>& samples) const;
  void write_forecasts(SignalState& state, std::span<const double> samples) const;
  void downsample(Sample sample);
  void share_open_slot(double now);

  /// Tells the fit thread of the series, its return or its new spec, without waiting for a slot to
  /// end.
  void announce(double sample);
  void send(const Step& step, bool provisional);

  [[nodiscard]] std::optional<double> capacity() const {
    return spec_->descriptor.capacity ? spec_->descriptor.capacity : measured_capacity_;
  }

  [[nodiscard]] bool is_load() const { return spec_->descriptor.kind == SignalKind::load; }

  /// Of the recent samples from the last five minutes; NaN if over half are missing.
  [[nodiscard]] double mean_of_last_slot() const;

  /// A capacity in the config is for the total, and replaces those of its links.
  [[nodiscard]] bool is_by_link() const {
    return !spec_->descriptor.capacity && !link_trends_.empty();
  }

  Recorder& recorder_;
  SignalSpecRef spec_;
  std::shared_ptr<SeriesHandle> handle_;
  Downsampler downsampler_{slots};
  bool announced_ = false;

  std::uint64_t revision_ = 0;
  ModelSet models_;
  DelayLine<Point> recent_;
  Tick modelled_ = -1;  ///< the tick of the newest point
  LoadLevel load_level_;
  Tick tick_ = -1;  ///< of the last frame
  Instant updated_at_;
  std::optional<double> sample_;
  double newest_value_ = 0;  ///< however old
  std::optional<double> measured_capacity_;
  std::vector<FadingMean>
      link_trends_;          ///< of each link's share, smoothed as by the default tracker
  double busiest_link_ = 0;  ///< the highest share in the newest sample
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
