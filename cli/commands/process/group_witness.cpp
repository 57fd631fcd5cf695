#include "cli/commands/process/group_witness.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <cstring>

#include "collectors/kernel_file.hpp"
#include "core/runtime/clock.hpp"
#include "core/text/duration.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// systemd signals a unit's processes one by one.
constexpr Duration max_report_delay{50};

/// An older report is of some other signal.
constexpr Duration max_report_age{1000};

struct SeenSignal {
  int signal;
  pid_t sender;
  Instant time;
};

/// Otherwise `pkill foreload` would reach it too, and pass for a signal to the group.
void hide_name() {
  constexpr std::string_view name = "signal-witness";
  prctl(PR_SET_NAME, name.data());

  constexpr int fields_before_arguments = 45;  // after the name; see proc(5)
  const std::string stat = read_attribute("/proc/self/stat").value_or("");
  std::string_view fields = std::string_view(stat).substr(stat.rfind(')') + 1);
  for (int field = 0; field < fields_before_arguments; ++field) take_word(fields);
  const auto start = to_number<std::uintptr_t>(take_word(fields)).value_or(0);
  const auto end = to_number<std::uintptr_t>(take_word(fields)).value_or(0);
  if (start == 0 || end <= start + name.size()) return;
  auto* const arguments = reinterpret_cast<char*>(start);  // NOLINT(performance-no-int-to-ptr)
  std::memset(arguments, 0, end - start);
  name.copy(arguments, name.size());
}

[[noreturn]] void report_signals(const sigset_t& signals, int pipe, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(0);
  hide_name();
  // The other end of the job's streams must see them close.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (stream != pipe) close(stream);
  }
  for (siginfo_t sent{};;) {
    const SeenSignal report{sigwaitinfo(&signals, &sent), sent.si_pid, BootClock::now()};
    if (write(pipe, &report, sizeof report) < 0 && errno != EAGAIN) _exit(0);
  }
}

}  // namespace

GroupWitness::GroupWitness(const sigset_t& signals) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) return;
  const Descriptor reading(ends[0]);
  const Descriptor writing(ends[1]);
  reports_ = Descriptor(fcntl(reading.get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ == 0) report_signals(signals, writing.get(), parent);
}

GroupWitness::~GroupWitness() {
  if (pid_ > 0 && kill(pid_, SIGKILL) == 0) waitpid(pid_, nullptr, 0);
}

bool GroupWitness::saw(const siginfo_t& sent) const {
  pollfd waiting{.fd = reports_.get(), .events = POLLIN, .revents = 0};
  for (SeenSignal report{}; pid_ > 0 &&
                            poll(&waiting, 1, static_cast<int>(max_report_delay.count())) > 0 &&
                            read(reports_.get(), &report, sizeof report) == sizeof report;) {
    if (report.signal == sent.si_signo && report.sender == sent.si_pid &&
        BootClock::now() - report.time < max_report_age)
      return true;
  }
  return false;
}

}  // namespace foreload
