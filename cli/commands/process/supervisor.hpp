#pragma once

#include <csignal>
#include <optional>

#include "core/text/duration.hpp"

namespace foreload {

/// The agent's dealings with whatever runs it: signals come in, and systemd is told how it goes.
/// Without systemd the telling does nothing.
class Supervisor {
 public:
  enum class Event { stop, reload, watchdog_due };

  /// From here on the signals wait for `next`. Make it before any thread.
  Supervisor();

  [[nodiscard]] Event next();

  /// Tells whoever asked for the last reload how it went, if they are waiting to hear.
  void answer_reload(bool taken) const;

  /// For another process: has an agent reload, and says whether it took its config. Throws Error.
  static bool ask_to_reload(pid_t agent);

  /// A line of the sd_notify protocol, such as `READY=1`.
  static void tell(const char* state);

 private:
  sigset_t signals_{};
  std::optional<pid_t> asker_;
  std::optional<std::chrono::microseconds> watchdog_pause_;
};

}  // namespace foreload
