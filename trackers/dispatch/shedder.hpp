#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "trackers/dispatch/policy.hpp"

namespace foreload {

enum class RequestPriority : std::uint8_t { low, normal, high };

/// Empty text is `normal`, as from a proxy's variable that is not set. Throws Error.
RequestPriority parse_priority(std::string_view name);

/// Picks which requests to turn away: the asked share of them all, taken from the lowest priority
/// first. Within a priority there is no pattern that a periodic client could fall in step with.
class Shedder {
 public:
  bool admit(const Advice& advice, RequestPriority priority = RequestPriority::normal);

 private:
  struct Class {
    double requests = 0;  ///< a fading count
    std::uint32_t position = 0;
  };

  std::array<Class, 3> classes_{};
};

}  // namespace foreload
