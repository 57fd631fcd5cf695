#pragma once

#include <map>
#include <string>

#include "runtime/log.hpp"
#include "signals/frame.hpp"

namespace foreload {

/// Logs each of a sampler's troubles once, and its end once, however long it lasts or flickers.
class HealthLog {
 public:
  explicit HealthLog(Log log) : log_(std::move(log)) {}

  void note(const Frame& frame);

 private:
  class Trouble {
   public:
    enum class Change : std::uint8_t { none, began, ended };
    Change update(bool present);

   private:
    unsigned calm_needed_ = 0;
  };

  struct CollectorTroubles {
    Trouble failing;
    Trouble over_limit;
  };

  Log log_;
  std::map<std::string, CollectorTroubles> collectors_;
  Trouble dropping_;
  std::uint64_t dropped_samples_ = 0;
};

}  // namespace foreload
