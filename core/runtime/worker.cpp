#include "core/runtime/worker.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <condition_variable>
#include <csignal>
#include <mutex>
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

struct Worker::Completion {
  std::mutex mutex;
  std::condition_variable_any changed;
  bool ended = false;
};

Worker::Worker(const char* name, Body body) : completion_(std::make_shared<Completion>()) {
  const SignalsBlocked blocked;
  thread_ = std::jthread([name, body = std::move(body),
                          completion = completion_](const std::stop_token& stop) mutable {
    pthread_setname_np(pthread_self(), name);
    std::exchange(body, nullptr)(stop);  // what it owns is freed first, since that can block too
    const std::scoped_lock lock(completion->mutex);
    completion->ended = true;
    completion->changed.notify_all();
  });
}

bool Worker::has_ended(std::chrono::nanoseconds timeout, const std::stop_token& stop) const {
  std::unique_lock lock(completion_->mutex);
  return completion_->changed.wait_for(lock, stop, timeout, [this] { return completion_->ended; });
}

bool Worker::stop_or_abandon(std::chrono::nanoseconds timeout) {
  request_stop();
  const bool ended = has_ended(timeout);
  if (thread_.joinable()) ended ? thread_.join() : thread_.detach();
  return ended;
}

// On Linux, each thread has a priority of its own.
void lower_thread_priority() {
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), PRIO_MAX - 1);
}

bool pause_for(std::chrono::milliseconds time, const std::stop_token& stop) {
  std::mutex unshared;
  std::unique_lock lock(unshared);
  std::condition_variable_any().wait_for(lock, stop, time, [] { return false; });
  return !stop.stop_requested();
}

}  // namespace foreload
