#pragma once

#include <csignal>
#include <optional>
#include <string>
#include <vector>

#include "cli/commands/process/group_witness.hpp"

namespace foreload {

/// A command that runs as if this process were not there: it gets the same streams, environment and
/// signal settings, and each signal that is sent to this process, once.
class Child {
 public:
  /// Call it while there is only one thread. If the command cannot be run, it says so and ends as
  /// it would in a shell, with 126 or 127. Throws Error if there can be no process at all.
  explicit Child(std::vector<std::string> command);

  /// Passes on signals until it ends. Returns its status, as `waitpid` gives it.
  [[nodiscard]] int wait();

  /// Ends this process in the same way.
  [[noreturn]] static void end_like(int status);

 private:
  sigset_t passed_on_{};
  std::optional<GroupWitness> witness_;
  pid_t pid_ = 0;
};

}  // namespace foreload
