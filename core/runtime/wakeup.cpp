#include "core/runtime/wakeup.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

#include <cstdint>

#include "core/text/error.hpp"

namespace foreload {
namespace {

/// Blocks until the counter behind an eventfd or timerfd is not zero, and clears it.
void await_count(const Descriptor& counter) {
  std::uint64_t count = 0;
  while (::read(counter.get(), &count, sizeof count) < 0 && errno == EINTR) {
  }
}

}  // namespace

Wakeup::Wakeup() : event_(eventfd(0, EFD_CLOEXEC)) {
  if (!event_) throw Error("cannot create an eventfd: {}", system_reason());
}

void Wakeup::notify() const {
  eventfd_write(event_.get(), 1);
}

bool Wakeup::wait(const std::stop_token& stop, std::optional<Duration> timeout) const {
  const std::stop_callback on_stop(stop, [this] { notify(); });
  pollfd event{.fd = event_.get(), .events = POLLIN, .revents = 0};
  if (!timeout || ::poll(&event, 1, static_cast<int>(timeout->count())) > 0) await_count(event_);
  return !stop.stop_requested();
}

Ticker::Ticker(Instant origin, Duration interval)
    : timer_(timerfd_create(CLOCK_BOOTTIME, TFD_CLOEXEC)) {
  // The kernel takes no time before the boot.
  if (origin <= Instant()) origin += interval * ((Instant() - origin) / interval + 1);
  const itimerspec schedule{.it_interval = to_timespec(interval),
                            .it_value = to_timespec(origin.time_since_epoch())};
  if (!timer_ || timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &schedule, nullptr) != 0) {
    throw Error("cannot start the sampling timer: {}", system_reason());
  }
}

bool Ticker::wait(const std::stop_token& stop) const {
  const std::stop_callback on_stop(stop, [this] {
    const itimerspec at_once{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_nsec = 1}};
    timerfd_settime(timer_.get(), 0, &at_once, nullptr);
  });
  await_count(timer_);
  return !stop.stop_requested();
}

}  // namespace foreload
