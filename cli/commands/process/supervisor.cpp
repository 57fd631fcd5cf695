#include "cli/commands/process/supervisor.hpp"

#include <systemd/sd-daemon.h>

#include "core/runtime/clock.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

/// The value that comes with a SIGHUP whose sender waits for an answer.
constexpr int wants_answer = 0x666F7265;

/// It does nothing to a process that is not waiting for it.
constexpr int answer_signal = SIGURG;
constexpr Duration answer_timeout = std::chrono::seconds(20);

}  // namespace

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

Supervisor::Event Supervisor::next() {
  const timespec pause = to_timespec(watchdog_pause_.value_or(std::chrono::hours(24)));
  siginfo_t sender{};
  const int signal = sigtimedwait(&signals_, &sender, &pause);
  if (signal < 0) return Event::watchdog_due;
  const bool asks =
      sender.si_code == SI_QUEUE && sender.si_value.sival_int == wants_answer && sender.si_pid > 0;
  asker_ = asks ? std::optional(sender.si_pid) : std::nullopt;
  return signal == SIGHUP ? Event::reload : Event::stop;
}

void Supervisor::answer_reload(bool taken) const {
  if (asker_) sigqueue(*asker_, answer_signal, {.sival_int = taken ? 1 : 0});
}

bool Supervisor::ask_to_reload(pid_t agent) {
  sigset_t answer{};
  sigemptyset(&answer);
  sigaddset(&answer, answer_signal);
  pthread_sigmask(SIG_BLOCK, &answer, nullptr);
  if (sigqueue(agent, SIGHUP, {.sival_int = wants_answer}) != 0)
    throw Error("cannot signal process {}: {}", agent, system_reason());
  const timespec timeout = to_timespec(answer_timeout);
  siginfo_t sender{};
  while (sender.si_pid != agent) {
    if (sigtimedwait(&answer, &sender, &timeout) < 0 && errno == EAGAIN) {
      throw Error("process {} has not answered in {}; is it this version's agent, and this user's?",
                  agent, format_duration(answer_timeout));
    }
  }
  return sender.si_value.sival_int == 1;
}

void Supervisor::tell(const char* state) {
  sd_notify(0, state);
}

}  // namespace foreload
