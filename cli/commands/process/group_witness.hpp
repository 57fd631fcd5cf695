#pragma once

#include <csignal>

#include "core/runtime/descriptor.hpp"

namespace foreload {

/// Tells a signal that was sent to this process's whole group from one sent to it alone. The kernel
/// does not say which, so this is a second process in the group, which reports what it is sent.
class GroupWitness {
 public:
  /// Call it while there is only one thread, with these signals blocked. If no process can be
  /// started, it sees nothing.
  explicit GroupWitness(const sigset_t& signals);
  ~GroupWitness();
  GroupWitness(const GroupWitness&) = delete;
  GroupWitness& operator=(const GroupWitness&) = delete;

  /// Whether it was sent the same. If it was not, this takes 50 ms.
  [[nodiscard]] bool saw(const siginfo_t& sent) const;

 private:
  Descriptor reports_;
  pid_t pid_ = -1;
};

}  // namespace foreload
