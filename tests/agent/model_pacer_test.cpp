#include "agent/model_pacer.hpp"

#include <gtest/gtest.h>

#include "core/runtime/worker.hpp"

namespace foreload {
namespace {

/// A model thread that would by itself let a frame wait for an hour.
class Pacers : public testing::Test {
 protected:
  void add_frame(bool can_wait, std::size_t readings = 10) {
    ++added;
    pacer.frame_added(can_wait ? std::optional(readings) : std::nullopt);
  }

  void await_taken(int frames) {
    for (int seen = taken; seen < frames; seen = taken) taken.wait(seen);
  }

  ModelPacer pacer;
  std::atomic<int> added = 0;
  std::atomic<int> taken = 0;
  std::atomic<int> rounds = 0;
  Worker models{"models", [this](const std::stop_token& stop) {
                  pacer.run(stop, [this] {
                    ++rounds;
                    taken = added.load();
                    taken.notify_all();
                    return std::chrono::hours(1);
                  });
                }};
};

TEST_F(Pacers, FramesWaitUntilOneIsUrgent) {
  for (int frame = 0; frame < 9; ++frame) add_frame(true);
  add_frame(false);
  await_taken(10);
  EXPECT_EQ(rounds, 1);
}

TEST_F(Pacers, FramesWaitUntilTheyAreMuchWork) {
  for (int frame = 0; frame < 4; ++frame) add_frame(true, 2000);
  await_taken(4);
  EXPECT_EQ(rounds, 1);
}

TEST_F(Pacers, AReaderHasTheWaitingFramesTaken) {
  for (int frame = 0; frame < 9; ++frame) add_frame(true);
  pacer.catch_up();
  await_taken(9);
  EXPECT_EQ(rounds, 1);
}

TEST_F(Pacers, NoFrameWaitsWhileThereIsAFrequentReader) {
  for (int frame = 1; frame <= 20; ++frame) {
    pacer.catch_up();
    pacer.catch_up();
    add_frame(true);
    await_taken(frame);
  }
  EXPECT_GE(rounds, 20);
}

TEST(Pacer, AReaderWaitsForAModelThreadThatIsStuckAndThenGivesUp) {
  ModelPacer pacer;
  pacer.frame_added(1);
  const Instant start = BootClock::now();
  pacer.catch_up();
  EXPECT_GE(BootClock::now() - start, std::chrono::milliseconds(250));
}

}  // namespace
}  // namespace foreload
