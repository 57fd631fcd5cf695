#include <numeric>

#include "core/stats/cubic_spline.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "trackers/direction.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

std::vector<double> track(std::string_view spec, const std::vector<double>& samples) {
  const auto tracker = trackers().make(spec);
  std::vector<double> trends(samples.size());
  std::ranges::transform(samples, trends.begin(), [&](double s) { return tracker->update(s); });
  return trends;
}

auto are_about(const std::vector<double>& expected) {
  return testing::Pointwise(DoubleNear(1e-12), expected);
}

TEST(Sma, IsTheMeanOfTheLastN) {
  EXPECT_THAT(track("sma:n=3", {3, 6, 9, 0, 0, 0}), are_about({3, 4.5, 6, 5, 3, 0}));
}

TEST(Sma, KeepsNoTraceOfAHugeSample) {
  EXPECT_EQ(track("sma:n=2", {1e30, 1, 2}).back(), 1.5);
}

TEST(Ema, StartsFromTheMeanOfTheFirstN) {
  EXPECT_THAT(track("ema:n=3", {3, 6, 9, 0, 7}), are_about({3, 4.5, 6, 3, 5}));
}

TEST(None, IsTheSamples) {
  EXPECT_THAT(track("none", {3, 1, 4}), ElementsAre(3, 1, 4));
}

TEST(Spline, IsTheCurveThroughBlockMeansReadTenSamplesBack) {
  Noise noise;
  std::vector<double> samples(47);
  std::ranges::generate(samples, [&] { return noise.uniform(); });
  const auto mean_from = [&](int first) {
    return std::accumulate(samples.begin() + first, samples.begin() + first + 10, 0.0) / 10;
  };
  CubicSpline curve({21.5, 31.5, 41.5});
  curve.fit(std::array{mean_from(17), mean_from(27), mean_from(37)});
  EXPECT_NEAR(track("spline", samples).back(), curve.at(36), 1e-12);
  EXPECT_NEAR(track("spline:delay=0", samples).back(), curve.at(46), 1e-12);
}

TEST(Spline, FollowsARampExactlyEvenWithUnequalBlocks) {
  std::vector<double> ramp(40);
  std::iota(ramp.begin(), ramp.end(), 0);
  EXPECT_NEAR(track("spline:n=20,points=3,delay=4", ramp).back(), 35, 1e-12);
}

TEST(Spline, InBatchesReadsOutTheCurveThroughRawSamples) {
  EXPECT_THAT(track("spline:mode=batch,n=5,points=3", {0, 5, 4, 7, 0, 1, 1, 1, 1, 1}),
              are_about({0, 2.5, 3, 4, 0, 2.75, 4, 2.75, 0, 1}));
}

TEST(Trackers, RefuseWrongSpecs) {
  const auto refusal = [](const char* spec) {
    return error_of([&] { return trackers().make(spec); });
  };
  EXPECT_EQ(refusal("emma"), R"(unknown tracker "emma"; did you mean "ema"?)");
  EXPECT_THAT(refusal("ema:n=0"), HasSubstr("from 1 to 3600"));
  EXPECT_THAT(refusal("spline:n=5,points=6"), HasSubstr("from 2 to 5"));
  EXPECT_THAT(refusal("spline:mode=fast"), HasSubstr("sliding or batch"));
  EXPECT_THAT(refusal("none:n=3"), HasSubstr("takes no parameters"));
}

/// The share of 1,000 noisy steps at which a signal is said to go in this direction.
double share_called(Direction direction, double noise_level, double (*shape)(double)) {
  std::vector<double> samples;
  Noise noise;
  int count = 0;
  for (int step = -40; step < 1000; ++step) {
    samples.push_back(shape(step) + noise_level * noise.normal());
    if (step >= 0 && direction_of(samples) == direction) ++count;
  }
  return count / 1000.0;
}

TEST(Direction, NamesEachShapeThroughNoise) {
  EXPECT_GT(share_called(Direction::steady, 5, [](double) { return 50.0; }), 0.98);
  EXPECT_GT(share_called(Direction::rising, 5, [](double t) { return t; }), 0.98);
  EXPECT_GT(share_called(Direction::falling, 5, [](double t) { return 1000 - t; }), 0.98);
  EXPECT_GT(share_called(Direction::oscillating, 1, [](double t) { return 20 * std::sin(t / 3); }),
            0.95);
}

TEST(Direction, IgnoresALoneSpikeAndATinyDrift) {
  EXPECT_EQ(share_called(Direction::steady, 0, [](double t) { return t == 500 ? 9.0 : 0.0; }), 1);
  EXPECT_EQ(share_called(Direction::steady, 0, [](double t) { return 1e6 + t; }), 1);
}

}  // namespace
}  // namespace foreload
