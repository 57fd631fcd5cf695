#pragma once

#include <map>
#include <string>

#include "core/runtime/log.hpp"
#include "core/signals/frame.hpp"

namespace foreload {

/// Logs each of a feed's problems once, and its end once, however long it lasts or flickers.
class HealthLog {
 public:
  explicit HealthLog(Log log) : log_(std::move(log)) {}

  void note(const Frame& frame);
  void note(const CollectorHealth& collector);

 private:
  class Condition {
   public:
    enum class Change : std::uint8_t { none, began, ended };
    Change update(bool present);

   private:
    unsigned ticks_to_recover_ = 0;
  };

  struct CollectorConditions {
    Condition failing;
    Condition over_limit;
    std::string notice;
  };

  Log log_;
  std::map<std::string, CollectorConditions> collectors_;
  Condition dropping_;
  std::uint64_t dropped_samples_ = 0;
};

}  // namespace foreload
