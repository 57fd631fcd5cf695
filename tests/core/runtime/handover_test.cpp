#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>

#include "core/runtime/batch_queue.hpp"
#include "core/runtime/blocking_call.hpp"
#include "core/runtime/ring.hpp"
#include "core/runtime/triple_buffer.hpp"
#include "core/runtime/wakeup.hpp"
#include "core/runtime/worker.hpp"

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

TEST(BatchQueue, CountsWhatItDropsWhileTheReceiverIsAway) {
  BatchQueue<int> queue(2);
  for (int item = 0; item < 7; ++item) {
    queue.add(item);
    queue.send();
  }
  std::vector<int> received;
  for (int batch = 0; batch < 2; ++batch, queue.send())
    queue.receive([&](auto items) { received.insert(received.end(), items.begin(), items.end()); });
  EXPECT_EQ(received, (std::vector{0, 1, 2}));
  EXPECT_EQ(queue.dropped(), 4);
}

TEST(Worker, StopsInTheMiddleOfALongWait) {
  const Ticker ticker(BootClock::now() + 24h, 24h);
  bool ticked = true;
  Worker worker("test", [&](const std::stop_token& stop) { ticked = ticker.wait(stop); });
  EXPECT_FALSE(worker.has_ended(1ms));
  EXPECT_TRUE(worker.stop_or_abandon(1min));
  EXPECT_FALSE(ticked);
}

TEST(Worker, ThatIsStuckIsAbandonedAndEndsLater) {
  const auto release = std::make_shared<Wakeup>();
  Worker worker("test", [release](const std::stop_token&) { release->wait(); });
  EXPECT_FALSE(worker.stop_or_abandon(1ms));
  release->notify();
  EXPECT_TRUE(worker.has_ended(1min));
}

TEST(BlockingCall, TimesOutAndStartsNoSecondCallMeanwhile) {
  const auto release = std::make_shared<Wakeup>();
  const auto hang = [release] { return release->wait() ? 1 : 0; };
  const auto answer = [] { return 2; };
  BlockingCall<int> call;
  EXPECT_EQ(call.run("test", hang, 1ms, {}), std::nullopt);
  EXPECT_EQ(call.run("test", answer, 1ms, {}), std::nullopt);
  release->notify();
  while (call.is_running()) std::this_thread::yield();
  EXPECT_EQ(call.run("test", answer, 1min, {}), 2) << "the late result is out of date";
}

}  // namespace
}  // namespace foreload
