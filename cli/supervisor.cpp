#include "cli/supervisor.hpp"

#include <systemd/sd-daemon.h>

#include "runtime/clock.hpp"

namespace foreload {

Supervisor::Supervisor() {
  sigemptyset(&signals_);
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) sigaddset(&signals_, signal);
  pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  (void)std::signal(SIGPIPE, SIG_IGN);  // a closed log must not end the agent

  // Three turns within the limit, so that one which falls in a gap is not fatal.
  if (std::uint64_t limit = 0; sd_watchdog_enabled(0, &limit) > 0) {
    watchdog_pause_ = std::chrono::microseconds(limit / 3);
  }
}

Supervisor::Event Supervisor::next() const {
  const timespec pause = to_timespec(watchdog_pause_.value_or(std::chrono::hours(24)));
  const int signal = sigtimedwait(&signals_, nullptr, &pause);
  if (signal < 0) return Event::watchdog_due;
  return signal == SIGHUP ? Event::reload : Event::stop;
}

void Supervisor::tell(const char* state) {
  sd_notify(0, state);
}

}  // namespace foreload
