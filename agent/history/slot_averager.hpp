#pragma once

#include "agent/history/recorder.hpp"
#include "stats/summary.hpp"

namespace foreload {

/// Turns one signal's samples into five-minute means, and brings back its long forecasts.
class SlotAverager {
 public:
  SlotAverager(SignalRef signal, Recorder& recorder)
      : subject_(std::make_shared<Subject>(std::move(signal))), recorder_(recorder) {}
  ~SlotAverager() { subject_->gone = true; }
  SlotAverager(const SlotAverager&) = delete;
  SlotAverager& operator=(const SlotAverager&) = delete;

  /// Takes up the slot that the last of these fell in. Those before it have been stored.
  void resume(std::span<const Sample> recent) {
    if (recent.empty()) return;
    slot_ = slot_at(recent.back().time);
    for (const Sample& sample : recent) {
      if (slot_at(sample.time) == slot_) mean_.add(sample.value);
    }
  }

  /// For every tick, with NaN in a gap.
  void add(Sample sample, std::optional<double> capacity) {
    const Slot slot = slot_at(sample.time);
    if (slot_ && slot != slot_) {
      const double mean = std::exchange(mean_, {}).value();
      recorder_.add({subject_, *slot_, mean, capacity});
      if (slot != *slot_ + 1) recorder_.add({subject_, slot - 1, NAN, capacity});
    }
    slot_ = slot;
    mean_.add(sample.value);
    if (!std::isnan(sample.value) && !std::exchange(announced_, true))
      recorder_.add({subject_, slot - 1, sample.value, capacity, true});
  }

  [[nodiscard]] const std::shared_ptr<const Outlook>& outlook() const {
    return subject_->outlook.latest();
  }

 private:
  std::shared_ptr<Subject> subject_;
  Recorder& recorder_;
  std::optional<Slot> slot_;
  Mean mean_;
  bool announced_ = false;
};

}  // namespace foreload
