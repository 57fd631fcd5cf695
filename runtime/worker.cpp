#include "runtime/worker.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <condition_variable>
#include <csignal>
#include <utility>

namespace foreload {
namespace {

/// Blocks every signal for a scope. A thread started in it inherits the mask.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  SignalsBlocked(const SignalsBlocked&) = delete;
  SignalsBlocked& operator=(const SignalsBlocked&) = delete;

 private:
  sigset_t before_{};
};

}  // namespace

Worker::Worker(const char* name, std::function<void()> step, std::function<void()> interrupt) {
  const SignalsBlocked blocked;
  thread_ = std::jthread([name, step = std::move(step),
                          interrupt = std::move(interrupt)](const std::stop_token& stop) {
    pthread_setname_np(pthread_self(), name);
    const std::stop_callback on_stop(stop, interrupt);
    while (!stop.stop_requested()) step();
  });
}

// On Linux, each thread has a priority of its own.
void yield_to_others() {
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), PRIO_MAX - 1);
}

bool pause_for(std::chrono::milliseconds time, const std::stop_token& stop) {
  std::mutex unshared;
  std::unique_lock lock(unshared);
  std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
  return !stop.stop_requested();
}

}  // namespace foreload
