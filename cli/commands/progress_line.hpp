#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <string_view>

#include "core/runtime/clock.hpp"

namespace foreload {

/// Shows how far a long job has come, if standard error is a terminal, and erases itself after.
class ProgressLine {
 public:
  ProgressLine(std::string_view job, std::size_t total) : job_(job), total_(total) {}
  /// For a job whose length comes later, through `expect`.
  explicit ProgressLine(std::string_view job) : job_(job), total_(0), shown_(terminal_) {
    if (shown_) (void)std::fputs(fmt::format("{}...\r", job_).c_str(), stderr);
  }
  ~ProgressLine() {
    if (shown_) (void)std::fputs("\r\033[K", stderr);
  }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  // Any thread may call these.
  void expect(std::size_t amount) {
    const std::scoped_lock lock(mutex_);
    total_ += amount;
  }

  void advance(std::size_t amount) {
    const std::scoped_lock lock(mutex_);
    done_ += amount;
    if (!terminal_ || done_ == 0 || BootClock::now() < next_) return;
    next_ = BootClock::now() + pause;
    shown_ = true;
    (void)std::fputs(
        fmt::format("\r{}: {}%\033[K", job_, 100 * done_ / std::max(total_, done_)).c_str(),
        stderr);
  }

 private:
  static constexpr std::chrono::milliseconds pause{200};

  std::mutex mutex_;
  std::string_view job_;
  std::size_t total_;
  std::size_t done_ = 0;
  bool terminal_ = isatty(STDERR_FILENO) == 1;
  bool shown_ = false;
  Instant next_ = BootClock::now() + pause;
};

}  // namespace foreload
