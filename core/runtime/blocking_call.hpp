#pragma once

#include <optional>

#include "core/runtime/worker.hpp"

namespace foreload {

/// Gives a time-out to a call that has none, such as `getaddrinfo` or `statvfs`, by making it on
/// another thread. One call runs at a time, so a call that hangs for ever costs one thread.
template <class Result>
class BlockingCall {
 public:
  BlockingCall() = default;
  ~BlockingCall() {
    if (worker_) worker_->stop_or_abandon({});
  }
  BlockingCall(const BlockingCall&) = delete;
  BlockingCall& operator=(const BlockingCall&) = delete;

  [[nodiscard]] bool is_running() const { return worker_ && !worker_->has_ended(); }

  /// Starts `call`, unless the last one is still running, and waits for the result. Empty after the
  /// time-out or a stop. `call` must not throw, and must own everything that it uses.
  std::optional<Result> run(const char* thread_name, std::function<Result()> call,
                            std::chrono::nanoseconds timeout, const std::stop_token& stop) {
    if (!is_running()) {
      worker_ = std::make_unique<Worker>(
          thread_name,
          [call = std::move(call), result = result_](const std::stop_token&) { *result = call(); });
    }
    if (!worker_->has_ended(timeout, stop)) return std::nullopt;
    worker_.reset();
    return std::move(*result_);
  }

 private:
  std::shared_ptr<Result> result_ = std::make_shared<Result>();
  std::unique_ptr<Worker> worker_;
};

}  // namespace foreload
