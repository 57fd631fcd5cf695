#include "cli/commands/process/child.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "core/runtime/descriptor.hpp"
#include "core/runtime/log.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// The tarball's launcher adds variables for its own libraries, which would mislead a job's.
void undo_launcher() {
  constexpr const char* list = "FORELOAD_LAUNCHER_ADDED";
  const char* const added = secure_getenv(list);
  if (added == nullptr) return;
  const std::string names = fmt::format("{} {}", added, list);
  for (std::string_view rest = names; !rest.empty();)
    unsetenv(std::string(take_word(rest)).c_str());  // NOLINT(concurrency-mt-unsafe): after a fork
}

[[noreturn]] void become(std::vector<std::string>& command) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  undo_launcher();
  execvp(words.front(), words.data());
  const int status = errno == ENOENT ? 127 : 126;
  const std::string reason = system_reason();
  standard_error_log()(Severity::error,
                       fmt::format("cannot run {}: {}", quote(command.front()), reason));
  _exit(status);
}

}  // namespace

Child::Child(std::vector<std::string> command) {
  // Those of job control act on this process too, or its shell would not see the job stop.
  sigfillset(&passed_on_);
  for (const int signal : {SIGTSTP, SIGTTIN, SIGTTOU}) sigdelset(&passed_on_, signal);
  sigset_t mask;
  pthread_sigmask(SIG_BLOCK, &passed_on_, &mask);
  const auto on_child = std::signal(SIGCHLD, SIG_DFL);  // if it is ignored, the status is lost

  const pid_t parent = getpid();
  pid_ = fork();
  if (pid_ < 0) throw Error("cannot start a process: {}", system_reason());
  if (pid_ == 0) {
    // The one signal that cannot be caught and passed on.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    (void)std::signal(SIGCHLD, on_child);
    pthread_sigmask(SIG_SETMASK, &mask, nullptr);
    become(command);
  }
  witness_.emplace(passed_on_);  // second, so that it cannot take the last free process
  // So that the other end of a pipe sees it close when the command closes it.
  if (const int nothing = open("/dev/null", O_RDWR); nothing >= 0) {
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);
  }
}

int Child::wait() {
  for (int status = 0;;) {
    if (waitpid(pid_, &status, WNOHANG) == pid_) {
      witness_.reset();
      return status;
    }
    siginfo_t sent{};
    const int signal = sigwaitinfo(&passed_on_, &sent);
    if (signal <= 0 || signal == SIGCHLD) continue;
    // The command has had what was sent to the whole group, as all that the terminal sends is.
    const bool from_terminal = sent.si_code == SI_KERNEL && signal != SIGHUP && signal != SIGALRM;
    if (from_terminal || sent.si_pid == pid_) continue;
    const bool to_group = witness_ && witness_->saw(sent);
    if (!to_group || getpgid(pid_) != getpgrp()) kill(pid_, signal);
  }
}

void Child::end_like(int status) {
  if (WIFEXITED(status)) _exit(WEXITSTATUS(status));
  const int signal = WTERMSIG(status);
  prctl(PR_SET_DUMPABLE, 0);  // a core of ours would hide the command's
  (void)std::signal(signal, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  (void)raise(signal);
  _exit(128 + signal);
}

}  // namespace foreload
