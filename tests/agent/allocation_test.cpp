#include <cstdlib>
#include <new>

#include "tests/agent/simulated_agent.hpp"
#include "trackers/predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace {
thread_local std::size_t allocations = 0;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(size);
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

namespace foreload {
namespace {

using Allocations = SimulatedAgent;

TEST_F(Allocations, NoneInTheSteadyStateWithEveryModelAndAStore) {
  const auto tracker_names = trackers().names();
  const auto predictor_names = online_predictors().names();
  config.models.trackers.assign(tracker_names.begin(), tracker_names.end());
  config.models.predictors.assign(predictor_names.begin(), predictor_names.end());
  config.disks = config.interfaces = {"*"};
  config.models.horizons.push_back(Horizon::parse("1h"));
  config.state_dir = node.path("state");
  start();
  ASSERT_GT(allocations, 0) << "the count works";

  // It spans two ends of slots. The store and the fits have threads of their own, and may allocate.
  for (std::size_t second = 0; second < 700; ++second) {
    node.cpu = second % 7 == 0 ? 0.75 : 0.25;
    pass(1);
    const std::size_t before = allocations;
    wake();
    snapshot();
    if (second > Feed::ring_frames) {
      ASSERT_EQ(allocations, before) << "at second " << second;
    }
    pipeline->writer.work();
    pipeline->fits.work();
  }
  EXPECT_TRUE(pipeline->store.read([](Database& file) {
    EXPECT_EQ(read_means(file, {"cpu", "ratio"}).size(), 2);
  }));
}

}  // namespace
}  // namespace foreload
