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

  /// Whether it has a capacity, and so can be part of the load.
  [[nodiscard]] bool has_load() const;

  /// Its part in the load. Empty if it has fallen silent.
  [[nodiscard]] std::optional<Resource> load(Instant now);

  /// Brings `state` up to date, in the buffers that it has.
  void write(SignalState& state);

 private:
  void resume(std::span<const Sample> stored, double until);
  void restart_models(std::size_t max_replayed);
  void run_models(Tick tick, double sample);
  void run_waiting_samples();
  void downsample(Sample sample);

  /// Tells the fit thread of the series or its new spec, without waiting for a slot to end.
  void announce(double sample);
  void send(const Step& step, bool provisional);

  [[nodiscard]] std::optional<double> capacity() const {
    return spec_->capacity ? spec_->capacity : measured_capacity_;
  }

  [[nodiscard]] std::optional<LinkLoad> busiest_link() const {
    return spec_->capacity ? std::nullopt : busiest_link_;
  }

  Recorder& recorder_;
  SignalSpecRef spec_;
  std::shared_ptr<SeriesHandle> handle_;
  Downsampler downsampler_{slots};
  bool announced_ = false;

  /// The models take samples only when their results are wanted. Several in a row cost far less
  /// than the same ones between those of a thousand other series.
  DelayLine<std::pair<Tick, double>> waiting_{16};
  ModelSet models_;
  std::shared_ptr<RecentHistory> recent_;
  LoadLevel load_level_;
  Tick tick_ = -1;  ///< of the last frame
  Instant updated_at_;
  std::optional<double> sample_;
  std::optional<double> measured_capacity_;
  std::optional<LinkLoad> busiest_link_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
