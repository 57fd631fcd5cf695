#include "core/stats/autocorrelation.hpp"
#include "core/stats/change_points.hpp"
#include "core/stats/season.hpp"
#include "core/stats/similarity.hpp"
#include "core/stats/two_samples.hpp"
#include "core/stats/unit_root.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "tests/support/reference.hpp"

namespace foreload {
namespace {

using Values = std::vector<double>;

Values both(TestResult result) {
  return {result.statistic, result.p};
}

TEST(AgreesWithR, OnTwoSamples) {
  Values level = from_r("level");
  const std::span<const double> x = level;
  EXPECT_THAT(both(t_test(x.first(30), x.subspan(30, 50))), agrees_with_r("t_test", 1e-8));
  EXPECT_THAT(both(f_test(x.first(30), x.subspan(30, 50))), agrees_with_r("f_test", 1e-8));
  for (double& value : level) value = std::nearbyint(value);  // so that there are ties and zeros
  EXPECT_THAT(both(wilcoxon_test(x.first(60), x.subspan(60, 60))), agrees_with_r("wilcoxon", 1e-9));
}

TEST(AgreesWithR, OnUnitRoots) {
  for (const std::string name : {"level", "climb"}) {
    Values x = from_r(name);
    x.resize(120);
    EXPECT_THAT(both(phillips_perron_test(x)), agrees_with_r("pp_" + name, 1e-6));
    EXPECT_THAT(both(dickey_fuller_test(x)), agrees_with_r("adf_" + name, 1e-6));
    EXPECT_THAT(both(kpss_test(x)), agrees_with_r("kpss_" + name, 1e-6));
  }
}

TEST(AgreesWithR, OnCointegration) {
  const Values climb = from_r("climb");
  const Values level = from_r("level");
  Values tied = climb;
  for (std::size_t t = 0; t < tied.size(); ++t) tied[t] += 3 * level[level.size() - 1 - t];
  const TestResult result = engle_granger_test(tied, climb);
  EXPECT_THAT(Values{result.statistic}, agrees_with_r("engle_granger", 1e-6));
  EXPECT_EQ(result.p, 0.01);
}

TEST(AgreesWithR, OnCorrelationsAndSpectra) {
  const Values level = from_r("level");
  EXPECT_THAT(partial_autocorrelation(autocorrelation(level), 10), agrees_with_r("pacf", 1e-8));
  Values cross(7);
  for (std::size_t i = 0; i < cross.size(); ++i)
    cross[i] = cross_correlation(level, from_r("climb"), static_cast<std::ptrdiff_t>(i) - 3);
  EXPECT_THAT(cross, agrees_with_r("ccf", 1e-8));
  EXPECT_THAT(periodogram(from_r("noise")), agrees_with_r("periodogram", 1e-7));
  EXPECT_THAT(both(bartlett_test(from_r("noise"))), agrees_with_r("bartlett", 1e-5));
}

Values generated(std::size_t count, const std::function<double(double t)>& shape,
                 double spread = 1) {
  Noise noise;
  Values x(count);
  for (std::size_t t = 0; t < count; ++t)
    x[t] = shape(static_cast<double>(t)) + spread * noise.normal();
  return x;
}

TEST(Tests, RejectUnrelatedWalksAboutAsOftenAsTheyShould) {
  Noise noise;
  int cointegrated = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Values a{0};
    Values b{0};
    while (a.size() < 200) {
      a.push_back(a.back() + noise.normal());
      b.push_back(b.back() + noise.normal());
    }
    cointegrated += engle_granger_test(a, b).p < 0.05 ? 1 : 0;
  }
  EXPECT_NEAR(cointegrated, 10, 8);
}

TEST(Tests, DecideNothingWithoutNoiseOrLength) {
  for (const Values& x : {Values(50, 3),
                          generated(
                              50, [](double t) { return t; }, 0),
                          Values{1, 2, 4}}) {
    EXPECT_TRUE(std::isnan(phillips_perron_test(x).p));
    EXPECT_TRUE(std::isnan(dickey_fuller_test(x).p));
    EXPECT_TRUE(std::isnan(engle_granger_test(x, x).p));
  }
}

TEST(Season, IsFoundWithItsStrength) {
  const Values x =
      generated(1000, [](double t) { return 3 * std::sin(2 * std::numbers::pi * t / 72); });
  const Season season = find_season(x).value_or(Season{});
  EXPECT_NEAR(static_cast<double>(season.length), 72, 1);
  EXPECT_NEAR(season.strength, std::pow(4.5 / 5.5, 2), 0.05);
  EXPECT_LT(bartlett_test(x).p, 1e-6);
  EXPECT_LT(find_season(generated(1000, [](double) { return 0; })).value_or(Season{}).strength,
            0.05);
}

TEST(Segments, FallWhereTheMeanOrTheVarianceChanges) {
  const auto steps = [](double t) { return t < 30 ? 0 : t < 50 ? 10 : 20; };
  EXPECT_THAT(find_segments(generated(72, steps)),
              ElementsAre(Segment{0, 30}, Segment{30, 50}, Segment{50, 72}));
  EXPECT_THAT(find_segments(generated(72, [](double) { return 5; })), ElementsAre(Segment{0, 72}));

  Values louder = generated(120, [](double) { return 0; });
  for (double& value : std::span(louder).last(60)) value *= 10;
  const Segments found = find_segments(louder);
  ASSERT_EQ(found.size(), 2);
  EXPECT_NEAR(static_cast<double>(found[1].begin), 60, 3);
}

TEST(Warping, CountsEachStepOfThePathOnce) {
  EXPECT_EQ(warped_distance(Values{0, 1, 2, 2}, Values{0, 0, 1, 2}, 3), 0);
  EXPECT_EQ(warped_distance(Values{0, 1, 2, 2}, Values{0, 0, 1, 2}, 0), 2);
  EXPECT_EQ(warped_distance(Values{1, 1, 1}, Values{2, 2, 2}, 3), 3);
}

}  // namespace
}  // namespace foreload
