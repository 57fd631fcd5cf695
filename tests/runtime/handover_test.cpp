#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>

#include "runtime/ring.hpp"
#include "runtime/triple_buffer.hpp"
#include "runtime/wakeup.hpp"
#include "runtime/worker.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr int handovers = 20'000;

TEST(TripleBuffer, TheReaderSeesWholeValuesThatNeverGoBack) {
  TripleBuffer<std::array<int, 32>> buffer;
  const std::jthread writer([&] {
    for (int value = 1; value <= handovers; ++value) {
      buffer.draft().fill(value);
      buffer.publish();
    }
  });
  for (int seen = 0; seen < handovers;) {
    const auto& values = buffer.latest();
    ASSERT_GE(values[0], seen);
    seen = values[0];
    ASSERT_EQ(std::ranges::count(values, seen), std::ssize(values));
  }
}

TEST(Ring, DeliversEverythingThatItAcceptedInOrder) {
  Ring<int> ring(256);
  const std::jthread producer([&] {
    for (int value = 0; value < handovers; ++value) {
      while (!ring.produce([&](int& item) { item = value; })) std::this_thread::yield();
    }
  });
  for (int expected = 0; expected < handovers; std::this_thread::yield()) {
    ring.consume([&](int item) { EXPECT_EQ(item, expected++); });
  }
}

TEST(Ring, RefusesWhenFull) {
  Ring<int> ring(1);
  EXPECT_TRUE(ring.produce([](int&) {}));
  EXPECT_FALSE(ring.produce([](int&) {}));
}

TEST(Ticker, NeverFiresBeforeItsSchedule) {
  const Instant origin = BootClock::now();
  const Ticker ticker(origin, 5ms);
  for (int tick = 0; tick < 10; ++tick) {
    EXPECT_TRUE(ticker.wait());
    EXPECT_GE(BootClock::now(), origin + tick * 5ms);
  }
}

TEST(Worker, StopsInTheMiddleOfALongWait) {
  Ticker ticker(BootClock::now() + 24h, 24h);
  const Wakeup started;
  std::atomic<int> steps = 0;
  {
    const auto step = [&] {
      started.notify();
      EXPECT_FALSE(ticker.wait());
      ++steps;
    };
    const Worker worker("test", step, [&] { ticker.interrupt(); });
    started.wait();
  }
  EXPECT_EQ(steps, 1);
}

}  // namespace
}  // namespace foreload
