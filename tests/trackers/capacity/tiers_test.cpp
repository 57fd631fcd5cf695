#include <functional>

#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "trackers/capacity/hosts.hpp"
#include "trackers/capacity/request_cost.hpp"

namespace foreload {
namespace {

/// Two weeks in steps of five minutes, with requests from 100 to 900 a second.
class RequestCosts : public testing::Test {
 protected:
  RequestCost fit(const std::function<double(double day, double rate)>& use_at,
                  double capacity = NAN) {
    for (int step = 0; step < 14 * 288; ++step) {
      const double day = step / 288.0;
      requests.push_back((500 - 400 * std::cos(2 * std::numbers::pi * day)) *
                         (1 + 0.03 * noise.normal()));
      use.push_back(use_at(day, requests.back()) + 0.05 * noise.normal());
    }
    observed = {use, requests, capacity, std::chrono::minutes(5)};
    return RequestCost::fit(observed).value_or(RequestCost{NAN, NAN});
  }

  Noise noise;
  Means use;
  Means requests;
  RequestCost::Observed observed;
};

TEST_F(RequestCosts, AreRecoveredBeneathANightlyBackupWhichDoesNotGrowWithTraffic) {
  const RequestCost cost = fit([](double day, double rate) {
    return 0.4 + 0.002 * rate + (std::fmod(day, 1) < 0.1 ? 5 : 0);
  });
  EXPECT_NEAR(cost.idle, 0.4, 0.02);
  EXPECT_NEAR(cost.per_request, 0.002, 0.00004);
  EXPECT_FALSE(cost.change);
  EXPECT_NEAR(cost.demand(observed, 2).front(), 5.8, 0.2);
}

TEST_F(RequestCosts, AreThoseSinceTheLastRelease) {
  const RequestCost cost =
      fit([](double day, double rate) { return 0.4 + (day < 11.4 ? 0.002 : 0.003) * rate; });
  EXPECT_NEAR(cost.per_request, 0.003, 0.00006);
  const RequestCost::Change change = cost.change.value_or(RequestCost::Change{});
  EXPECT_NEAR(static_cast<double>(change.step) / 288, 11.4, 0.05);
  EXPECT_NEAR(change.cost_before, 0.002, 0.00006);
  EXPECT_NEAR(cost.demand(observed, 1)[144], 0.4 + 0.003 * requests[144], 0.2);
}

TEST_F(RequestCosts, ShowTheDemandThatSaturationHid) {
  const RequestCost cost =
      fit([](double, double rate) { return std::min(4.0, 0.4 + 0.005 * rate); }, 4);
  EXPECT_NEAR(cost.per_request, 0.005, 0.0001);
  EXPECT_NEAR(cost.demand(observed, 1)[144], 0.4 + 0.005 * requests[144], 0.2);
}

TEST_F(RequestCosts, AreNothingForWhatRequestsDoNotExplain) {
  const RequestCost cost = fit([](double day, double) { return 6 + day / 20; });
  EXPECT_EQ(cost.per_request, 0);
  EXPECT_EQ(cost.demand(observed, 3), use);
  std::ranges::fill(requests, 500);
  EXPECT_FALSE(RequestCost::fit(observed)) << "steady requests cannot be told from idling";
}

TEST(TierHosts, LoseTheirLargestAndAreBoughtInTheirCommonestSize) {
  const Hosts hosts({4, 16, 4, 8});
  EXPECT_EQ(hosts.capacity(1), 16);
  EXPECT_EQ(hosts.needed_for(17, 1, true), 6);
  EXPECT_EQ(hosts.needed_for(16, 1, false), 4) << "idle memory needs no spare";
  EXPECT_DOUBLE_EQ(hosts.headroom(std::array{8.0}, {}, 0.8, 1), 1.6);
  EXPECT_DOUBLE_EQ(hosts.headroom(std::array{8.0, 1.0}, std::array{4.0, 40.0}, 0.8, 1),
                   (12.8 - 3) / 8);
  EXPECT_EQ(hosts.headroom(std::array{8.0}, {}, 0.8, 4), 0);
  EXPECT_TRUE(std::isnan(Hosts({4, NAN}).needed_for(1, 0, true)));
}

}  // namespace
}  // namespace foreload
