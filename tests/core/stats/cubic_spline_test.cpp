#include "core/stats/cubic_spline.hpp"

#include <gtest/gtest.h>

#include <array>

namespace foreload {
namespace {

// From R: splinefun(c(0, 1, 3, 4, 7), c(1, 3, 2, 5, 4), method = "natural")(c(-1, 0.5, 2, 5.5, 9))
TEST(CubicSpline, AgreesWithRWithinAndBeyondItsKnots) {
  CubicSpline spline({0, 1, 3, 4, 7});
  spline.fit(std::array<double, 5>{1, 3, 2, 5, 4});
  const std::array<std::pair<double, double>, 5> expected{{{-1, -1.7206666667},
                                                           {0.5, 2.2702500000},
                                                           {2, 2.2130000000},
                                                           {5.5, 6.2910000000},
                                                           {9, 0.1493333333}}};
  for (const auto& [x, y] : expected) EXPECT_NEAR(spline.at(x), y, 1e-9) << x;
}

TEST(CubicSpline, ThroughTwoPointsIsALine) {
  CubicSpline spline({1, 3});
  spline.fit(std::array<double, 2>{10, 20});
  EXPECT_DOUBLE_EQ(spline.at(2), 15);
  EXPECT_DOUBLE_EQ(spline.at(0), 5);
}

}  // namespace
}  // namespace foreload
