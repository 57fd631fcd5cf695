#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "core/signals/slot.hpp"
#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// One signal's five-minute means or highs, as far back as a model looks.
class LongHistory {
 public:
  static constexpr Slot max_length = std::chrono::weeks(5) / slot_length;

  [[nodiscard]] bool empty() const { return means_.empty(); }

  /// NaN changes nothing. After a step of the clock by more than `max_length`, it starts afresh.
  void set(Slot slot, double mean) {
    if (std::isnan(mean)) return;
    if (slot < end() - max_length || slot >= end() + max_length) means_.clear();
    if (means_.empty()) first_ = slot;
    if (slot < first_) {
      const Slot added = std::exchange(first_, slot) - slot;
      means_.insert(means_.begin(), static_cast<std::size_t>(added), NAN);
    }
    if (index(slot) >= means_.capacity()) means_.reserve(index(slot) + slots_in_day);
    if (slot >= end()) means_.resize(index(slot) + 1, NAN);
    means_[index(slot)] = mean;
    const Slot excess = std::max<Slot>(0, end() - first_ - max_length);
    means_.erase(means_.begin(), means_.begin() + excess);
    first_ += excess;
  }

  [[nodiscard]] double at(Slot slot) const {
    return slot >= first_ && slot < end() ? means_[index(slot)] : NAN;
  }

  /// The number of slots from the first mean to this one, at most `max_length`; 0 if none has a
  /// mean.
  [[nodiscard]] std::size_t span_until(Slot newest) const {
    for (Slot slot = std::max(first_, newest - max_length + 1); slot <= newest && slot < end();
         ++slot) {
      if (!std::isnan(at(slot))) return static_cast<std::size_t>(newest - slot + 1);
    }
    return 0;
  }

  [[nodiscard]] Means window(Slot newest, std::size_t length) const {
    Means window(length);
    for (std::size_t age = 0; age < length; ++age)
      window[length - 1 - age] = at(newest - static_cast<Slot>(age));
    return window;
  }

 private:
  [[nodiscard]] Slot end() const { return first_ + std::ssize(means_); }
  [[nodiscard]] std::size_t index(Slot slot) const {
    return static_cast<std::size_t>(slot - first_);
  }

  Slot first_ = 0;
  std::vector<double> means_;  ///< most signals have none, and an empty deque takes 600 bytes
};

}  // namespace foreload
