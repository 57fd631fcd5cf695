#include "agent/model_pacer.hpp"

#include <utility>

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// Reads that are closer together than this are frequent. HAProxy asks every second or two.
constexpr Duration frequent_reads = 4s;

/// After this, a reader makes do with the last snapshot.
constexpr Duration reader_timeout = 250ms;

/// With a frequent reader, the model thread wakes at least this often, to look for stuck feeds.
constexpr Duration deadline_check_interval = 2s;

}  // namespace

void ModelPacer::frame_added(bool can_wait) {
  if (can_wait && !is_hurried()) {
    ++deferred_;
  } else {
    work_waiting_.notify();
  }
}

void ModelPacer::catch_up() {
  const Instant now = BootClock::now();
  if (now - std::exchange(read_at_, now) < frequent_reads) hurry();

  const std::uint64_t wanted = deferred_;
  if (awaited_.exchange(wanted) == wanted || taken_ >= wanted) return;
  work_waiting_.notify();
  for (Duration left = reader_timeout; taken_ < wanted && left > 0ms;
       left = std::chrono::ceil<Duration>(now + reader_timeout - BootClock::now()))
    work_done_.wait({}, left);
}

void ModelPacer::hurry() {
  const Instant now = BootClock::now();
  if (hurried_until_.exchange(now + frequent_reads) <= now) work_waiting_.notify();
}

void ModelPacer::run(const std::stop_token& stop, Duration max_wait, const Work& work) {
  for (bool running = true, more = false; running;) {
    const Duration timeout = is_hurried() ? std::min(max_wait, deadline_check_interval) : max_wait;
    running = more ? !stop.stop_requested() : work_waiting_.wait(stop, timeout);
    const std::uint64_t waiting = deferred_;
    more = work();
    if (taken_.exchange(waiting) < awaited_) work_done_.notify();
  }
}

}  // namespace foreload
