#include <gtest/gtest.h>

#include "core/stats/summary.hpp"
#include "tests/trackers/dispatch/fleet_simulation.hpp"

namespace foreload {
namespace {

auto steady(double load) {
  return [load](int) { return load; };
}

double p99_against_fixed_weights(FleetSimulation fleet) {
  const double steered = fleet.run().p99;
  fleet.use_weights = false;
  return steered / fleet.run().p99;
}

class EqualNodes : public testing::TestWithParam<std::tuple<int, int, double>> {};

// Nodes that chase each other swing by half their share or more, and pile up seconds of queue.
TEST_P(EqualNodes, DoNotOscillate) {
  const auto [nodes, balancers, load] = GetParam();
  FleetSimulation fleet{.nodes = static_cast<std::size_t>(nodes),
                        .balancers = static_cast<std::size_t>(balancers),
                        .load = steady(load)};
  EXPECT_LT(fleet.run().swing, 0.08);

  // In a small fleet one long queue decides a run's p99, so several runs are averaged.
  Mean ratio;
  for (const std::uint32_t runs = nodes < 10 ? 10 : 1; fleet.seed <= runs; ++fleet.seed)
    ratio.add(p99_against_fixed_weights(fleet));
  EXPECT_LT(ratio.value(), 1.1);
}

INSTANTIATE_TEST_SUITE_P(Fleets, EqualNodes,
                         testing::Combine(testing::Values(4, 100), testing::Values(1, 16),
                                          testing::Values(0.5, 0.9)));

TEST(ClosedLoop, SparesASlowNode) {
  EXPECT_LT(p99_against_fixed_weights({.load = steady(0.47), .first_node_speed = 0.4}), 0.1);
}

// The fleet is 85% busy. By its level alone, the slow node's requests would wait until they time
// out.
TEST(ClosedLoop, SparesASlowNodeInABusyFleet) {
  EXPECT_LT(p99_against_fixed_weights({.nodes = 3, .load = steady(0.68), .first_node_speed = 0.4}),
            0.5);
}

TEST(ClosedLoop, FollowsANoisyNeighbour) {
  const auto neighbour = [](std::size_t node, int second) {
    return static_cast<std::size_t>(second / 45 % 4) == node ? 0.4 : 0;
  };
  EXPECT_LT(
      p99_against_fixed_weights({.load = steady(0.55), .neighbour = neighbour, .seconds = 900}),
      0.45);
}

TEST(ClosedLoop, KeepsAHighPriorityOutOfTheQueueOfAnOverloadedNode) {
  EXPECT_GT(FleetSimulation(
                {.nodes = 1, .load = steady(1.5), .high_share = 1.0 / 3, .use_shedding = true})
                .run()
                .prompt_share,
            0.97);
}

TEST(ClosedLoop, SheddingKeepsAnOverloadedNodeUsefulAndSparesABusyOne) {
  EXPECT_LT(FleetSimulation({.nodes = 1, .load = steady(1.5)}).run().prompt_share, 0.05);
  EXPECT_GT(
      FleetSimulation({.nodes = 1, .load = steady(1.5), .use_shedding = true}).run().prompt_share,
      0.55);
  EXPECT_GT(
      FleetSimulation({.nodes = 1, .load = steady(0.75), .use_shedding = true}).run().prompt_share,
      0.995);
}

TEST(ClosedLoop, TheForecastMeetsASurgeSoonerThanTheTrend) {
  FleetSimulation node{.nodes = 1,
                       .load = [](int second) { return second % 120 < 60 ? 0.5 : 1.5; },
                       .use_shedding = true,
                       .seconds = 2400};
  const double with_forecast = node.run().prompt_share;
  node.use_forecast = false;
  EXPECT_GT(with_forecast, 1.1 * node.run().prompt_share);
}

}  // namespace
}  // namespace foreload
