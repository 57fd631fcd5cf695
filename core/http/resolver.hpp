#pragma once

#include <string>
#include <vector>

#include "core/runtime/blocking_call.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Looks up one host's name as the system does, but with a time-out.
class Resolver {
 public:
  /// Its addresses as text, the preferred first. Empty after the time-out or a stop; the next call
  /// then waits for the same look-up, if that is still running. Throws Unreachable.
  std::optional<std::vector<std::string>> resolve(const std::string& host, Duration timeout,
                                                  const std::stop_token& stop);

 private:
  struct Lookup {
    int status = 0;  ///< of `getaddrinfo`
    std::vector<std::string> addresses{};
  };

  static Lookup look_up(const std::string& host);

  BlockingCall<Lookup> call_;
};

}  // namespace foreload
