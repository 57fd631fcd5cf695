#pragma once

#include <optional>

#include "agent/history/recorder.hpp"
#include "predictors/model_set.hpp"
#include "snapshot/signal_state.hpp"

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

  /// Brings `state` up to date, cheaply if it was last written from this series.
  void write(SignalState& state) const;

 private:
  void resume(std::span<const Sample> stored, double until);
  void restart_models(std::size_t max_replayed);
  void run_models(Tick tick, double sample);
  void downsample(Sample sample);

  /// Tells the fit thread of the series or its new spec, without waiting for a slot to end.
  void announce(double sample);
  void send(const Step& step, bool provisional);

  [[nodiscard]] std::optional<double> capacity() const {
    return spec_->capacity ? spec_->capacity : measured_capacity_;
  }

  Recorder& recorder_;
  SignalSpecRef spec_;
  std::shared_ptr<SeriesHandle> handle_;
  Downsampler downsampler_{slots};
  bool announced_ = false;

  ModelSet models_;
  RecentHistory recent_;
  Tick tick_ = -1;  ///< of the last frame
  Instant updated_at_;
  std::optional<double> sample_;
  std::optional<double> measured_capacity_;
  std::optional<LinkLoad> busiest_link_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
