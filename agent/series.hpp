#pragma once

#include <optional>

#include "exporters/snapshot.hpp"
#include "predictors/model_set.hpp"
#include "signals/frame.hpp"

namespace foreload {

/// One signal's models and recent past, on the model thread.
class Series {
 public:
  Series(const Signal& signal, const Models& models, Duration interval);

  void update(std::optional<double> sample, std::optional<double> capacity, Tick tick,
              Instant time);

  /// Brings `state` up to date, cheaply if it was last written from this series.
  void write(SignalState& state) const;

 private:
  SignalRef signal_;
  ModelSet model_set_;
  History history_;
  std::optional<double> sample_;
  std::optional<double> capacity_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
