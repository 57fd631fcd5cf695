#include "agent/model_pacer.hpp"

#include <utility>

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// Reads that are closer together than this are frequent. HAProxy asks every second or two.
constexpr Duration frequent_reads = 4s;

/// Some 30 ms of work, which is what a reader may have to wait for.
constexpr std::size_t max_waiting_readings = 8000;

/// After this, a reader makes do with the last snapshot.
constexpr Duration reader_timeout = 250ms;

/// With a frequent reader, the model thread wakes at least this often, to look for stuck feeds.
constexpr Duration deadline_check_interval = 2s;

}  // namespace

void ModelPacer::frame_added(std::optional<std::size_t> readings) {
  if (!readings || is_hurried()) {
    work_waiting_.notify();
    return;
  }
  ++deferred_;
  waiting_readings_ += *readings;
  if (waiting_readings_ >= max_waiting_readings) work_waiting_.notify();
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

void ModelPacer::run(const std::stop_token& stop, const Work& work) {
  Duration timeout = deadline_check_interval;
  for (bool running = true; running;) {
    if (is_hurried()) timeout = std::min(timeout, deadline_check_interval);
    running = work_waiting_.wait(stop, timeout);
    waiting_readings_ = 0;
    const std::uint64_t waiting = deferred_;
    timeout = work();
    if (taken_.exchange(waiting) < awaited_) work_done_.notify();
  }
}

}  // namespace foreload
