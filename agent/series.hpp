#pragma once

#include <optional>

#include "agent/history/slot_averager.hpp"
#include "exporters/signal_state.hpp"
#include "predictors/model_set.hpp"

namespace foreload {

/// One signal's models and recent past, on the model thread.
class Series {
 public:
  /// It takes up where the signal left off before a restart. `first` is its first frame.
  Series(const Signal& signal, std::shared_ptr<const Pace> pace, Recorder& recorder,
         const Frame& first);

  void update(std::optional<double> sample, std::optional<double> capacity, const Frame& frame);

  /// Brings `state` up to date, cheaply if it was last written from this series.
  void write(SignalState& state) const;

 private:
  /// Leaves the models as they were one step before this Unix time.
  void replay(std::span<const Sample> samples, double until);

  SignalRef signal_;
  std::shared_ptr<const Pace> pace_;
  Recorder& recorder_;
  ModelSet model_set_;
  SlotAverager averager_;
  History history_;
  Tick tick_;           ///< of the last frame
  Tick modelled_tick_;  ///< of the last that the models saw
  Instant updated_at_;
  std::optional<double> sample_;
  std::optional<double> capacity_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
