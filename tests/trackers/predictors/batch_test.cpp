
#include "core/stats/holt_winters.hpp"
#include "core/stats/sarima.hpp"
#include "core/stats/summary.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "tests/support/reference.hpp"
#include "trackers/predictors/batch/group/network.hpp"
#include "trackers/predictors/batch/group/selection.hpp"
#include "trackers/predictors/batch/ranking.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
using testing::Each;

Curve curve_of(std::string_view spec, const Means& means, std::size_t steps, Seconds step = 1h) {
  return batch_predictors().make(spec)->forecast({&means, 1}, {step, steps}).front();
}

Means part_of(const Curve& curve, double Estimate::*part = &Estimate::value) {
  Means values(curve.size());
  std::ranges::transform(curve, values.begin(), part);
  return values;
}

Means daily(std::size_t hours, std::uint32_t seed = 1) {
  Noise noise(seed);
  Means means(hours);
  for (std::size_t t = 0; t < hours; ++t)
    means[t] = (t % 24 >= 8 && t % 24 < 18 ? 80 : 30) + noise.normal();
  return means;
}

class EveryBatchPredictor : public testing::TestWithParam<std::string> {
 protected:
  static std::vector<Curve> sound_curves(const std::vector<Means>& window,
                                         ForecastRequest request = {1h, 30}) {
    auto curves = batch_predictors().make(GetParam())->forecast(window, request);
    EXPECT_EQ(curves.size(), window.size());
    for (const Curve& curve : curves) {
      EXPECT_EQ(curve.size(), request.steps);
      EXPECT_TRUE(std::ranges::all_of(curve,
                                      [](const Estimate& each) {
                                        return each.lower <= each.value &&
                                               each.value <= each.upper &&
                                               std::isfinite(each.upper - each.lower);
                                      }))
          << window[0].size() << " steps of history";
    }
    return curves;
  }
};

TEST_P(EveryBatchPredictor, CopesWithAnyLengthAndAnyStep) {
  for (const std::size_t length : {1U, 2U, 3U, 13U, 24U, 25U, 49U})
    sound_curves({daily(length), daily(length, 2)});
  for (const Seconds step : {Seconds(1ms), Seconds(7h), Seconds(24h), Seconds(24h * 30)})
    sound_curves({daily(60)}, {step, 3});
}

TEST_P(EveryBatchPredictor, HoldsAConstant) {
  for (const double value : {0.0, -7.0, 1e100})
    EXPECT_THAT(part_of(sound_curves({Means(100, value)})[0]), Each(testing::DoubleEq(value)));
}

TEST_P(EveryBatchPredictor, CopesWithGapsAnywhere) {
  Means gappy = daily(120);
  for (const std::size_t first : {0U, 40U, 113U})
    std::ranges::fill(std::span(gappy).subspan(first, 7), NAN);
  Means lone(120, NAN);
  lone[50] = 5;
  const auto curves = sound_curves({gappy, lone});
  EXPECT_THAT(part_of(curves[0]), Each(DoubleNear(55, 100)));
  EXPECT_THAT(part_of(curves[1]), Each(5));
}

TEST_P(EveryBatchPredictor, GivesTheSameInAnyUnitAndEveryTime) {
  const Curve plain = sound_curves({daily(96)})[0];
  EXPECT_EQ(sound_curves({daily(96)})[0], plain);
  for (const double scale : {0x1p-300, 0x1p300}) {
    Means means = daily(96);
    for (double& mean : means) mean *= scale;
    Means values = part_of(sound_curves({means})[0]);
    for (double& value : values) value /= scale;
    EXPECT_THAT(values, testing::Pointwise(DoubleNear(1e-3), part_of(plain)));
  }
}

std::vector<std::string> all_specs() {
  std::vector<std::string> specs{"lpp:variant=es", "lpp:variant=segavg", "lpp:period=auto"};
  for (const auto name : batch_predictors().names())
    specs.emplace_back(name == "lstm" ? "lstm:steps=10" : name);
  return specs;
}

INSTANTIATE_TEST_SUITE_P(Specs, EveryBatchPredictor, testing::ValuesIn(all_specs()));

TEST(AgreesWithR, OnSarima) {
  const Means x = from_r("seasonal");
  for (const auto& [name, spec, order] :
       std::vector<std::tuple<std::string, std::string, SarimaOrder>>{
           {"sarima011011", "p=0,d=1,q=1,sp=0,sd=1,sq=1", {{0, 1, 1}, {0, 1, 1}, 12}},
           {"sarima101110", "p=1,d=0,q=1,sp=1,sd=1,sq=0", {{1, 0, 1}, {1, 1, 0}, 12}},
           {"sarima001001", "p=0,d=0,q=1,sp=0,sd=0,sq=1", {{0, 0, 1}, {0, 0, 1}, 12}}}) {
    EXPECT_THAT(Sarima(x, order).coefficients(), agrees_with_r(name + "_coefficients", 2e-3));
    const Curve curve = curve_of("sarima:period=12h," + spec, x, 30);
    EXPECT_THAT(part_of(curve), agrees_with_r(name, 5e-3));
    EXPECT_THAT(part_of(curve, &Estimate::upper), agrees_with_r(name + "_upper", 0.01));
  }
}

TEST(AgreesWithR, OnExponentialSmoothing) {
  const Means x = from_r("seasonal");
  EXPECT_THAT(HoltWinters(x, 12, HoltWinters::Kind::additive).rates(),
              agrees_with_r("additive_rates", 1e-3));
  const Curve additive = curve_of("holt-winters:period=12h,season=additive", x, 30);
  EXPECT_THAT(part_of(additive), agrees_with_r("additive", 5e-3));
  EXPECT_THAT(part_of(additive, &Estimate::upper), agrees_with_r("additive_upper", 5e-3));
  EXPECT_THAT(part_of(curve_of("holt-winters:period=12h", x, 30)),
              agrees_with_r("multiplicative", 0.01));
  const Curve level = curve_of("es", from_r("level"), 30);
  EXPECT_THAT(part_of(level), agrees_with_r("es", 1e-3));
  EXPECT_THAT(part_of(level, &Estimate::upper), agrees_with_r("es_upper", 5e-3));
}

TEST(Rivals, SeasonalOnesFindTheDayByThemselves) {
  for (const auto* spec : {"sarima", "holt-winters", "lpp", "lpp:period=auto", "yesterday"}) {
    const Curve curve = curve_of(spec, daily(24 * 7), 24);
    EXPECT_NEAR(curve[3].value, 30, 4) << spec;
    EXPECT_NEAR(curve[12].value, 80, 4) << spec;
  }
}

TEST(LastPeriod, EachVariantFollowsItsFormula) {
  const Means x{1, 2, 3, 4, 8, 4, 8, 16};
  EXPECT_THAT(part_of(curve_of("yesterday", x, 5, 6h)), ElementsAre(8, 4, 8, 16, 8));
  EXPECT_THAT(part_of(curve_of("lpp:variant=raw,period=12h", x, 3, 6h)), ElementsAre(8, 16, 8));
  EXPECT_THAT(part_of(curve_of("lpp:variant=es,alpha=0.5", x, 4, 6h)), ElementsAre(8, 6, 7, 11.5));
  EXPECT_THAT(part_of(curve_of("lpp:variant=segavg", x, 4, 6h)), Each(9));
  EXPECT_THAT(part_of(curve_of("lpp:alpha=0.75", x, 4, 6h)), Each(0.75 * 9 + 0.25 * 2.5));
  EXPECT_THAT(error_of([] { (void)batch_predictors().make("lpp:variant=best"); }),
              HasSubstr("segavg-es"));
}

TEST(LastPeriod, AveragesEachSegment) {
  const Means x = daily(24);
  const Curve curve = curve_of("lpp:variant=segavg", x, 24);
  EXPECT_NEAR(curve[8].value, mean_of(std::span(x).subspan(8, 10)), 1e-9);
  EXPECT_EQ(curve[8].value, curve[17].value);
}

/// The first leads the second by three steps, and the third has nothing to do with them.
std::vector<Means> planted(std::size_t steps) {
  Noise noise;
  Means cause{0};
  while (cause.size() < steps + 3) cause.push_back(0.6 * cause.back() + noise.normal());
  std::vector<Means> window(3, Means(steps));
  for (std::size_t t = 0; t < steps; ++t) {
    window[0][t] = 20 + cause[t + 3];
    window[1][t] = 50 + 2 * cause[t] + 0.1 * noise.normal();
    window[2][t] = t % 100 < 50 ? 10 : 11;
  }
  return window;
}

/// Of the follower's next three steps, at several cuts.
double planted_error(std::string_view spec) {
  const std::vector<Means> whole = planted(440);
  Mean error;
  for (const std::size_t cut : {400U, 410U, 420U, 430U}) {
    std::vector<Means> window = whole;
    for (Means& means : window) means.resize(cut);
    const Curve curve = batch_predictors().make(spec)->forecast(window, {1min, 3})[1];
    for (std::size_t step = 0; step < 3; ++step)
      error.add(std::abs(curve[step].value - whole[1][cut + step]));
  }
  return error.value();
}

TEST(Groups, ALeaderAtLeastHalvesItsFollowersError) {
  const double alone = planted_error("lstm:series=1,steps=150,hidden=8,window=4");
  for (const auto* spec : {"lstm:steps=150,hidden=8,window=4", "varma", "auto"})
    EXPECT_LT(planted_error(spec), alone / 2) << spec;
}

TEST(Groups, HoldTheSeriesThatAreAlikeOnceAligned) {
  const std::vector<Means> window = planted(400);
  const std::vector<Standardised> series(window.begin(), window.end());
  const Likeness likeness(series);
  EXPECT_EQ(likeness.alignment(0, 1).lead, 3);
  EXPECT_EQ(likeness.alignment(1, 0).lead, -3);
  EXPECT_THAT(likeness.groups(7, 0.3),
              ElementsAre(testing::UnorderedElementsAre(0, 1), ElementsAre(2)));
  EXPECT_EQ(likeness.groups(1, 9).size(), 3);
}

TEST(Network, GradientsMatchFiniteDifferences) {
  Noise noise;
  Panel panel{3, Means(60)};
  std::ranges::generate(panel.cells, [&] { return noise.normal(); });
  const std::vector<std::size_t> rows{5, 9, 19};
  Network network({.series = 3, .hidden = 4, .window = 5}, 7);
  network.loss(panel, rows);
  const std::vector<float> gradient = network.gradient();
  ASSERT_GT(std::ranges::max(gradient), 0.05);

  constexpr float nudge = 0.005F;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    const float weight = network.weights()[i];
    network.weights()[i] = weight + nudge;
    const double above = network.loss(panel, rows);
    network.weights()[i] = weight - nudge;
    const double below = network.loss(panel, rows);
    network.weights()[i] = weight;
    EXPECT_NEAR(gradient[i], (above - below) / (2 * nudge), 3e-5) << "weight " << i;
  }
}

TEST(Network, AnotherSeedGivesAnotherForecast) {
  EXPECT_NE(curve_of("lstm:steps=5,seed=1", daily(48), 1),
            curve_of("lstm:steps=5,seed=2", daily(48), 1));
}

class Rankings : public testing::Test {
 protected:
  /// By day it takes `day`, and by night `night`; each day is luckier or not by about `luck`.
  void add(const std::string& name, double day, double night, double luck, double success = 1) {
    Means& past = pasts.emplace_back();
    Curve& curve = curves.emplace_back();
    for (int days = 0; days < 7; ++days) {
      const double today = luck * noise.normal();
      for (int hour = 0; hour < 24; ++hour) past.push_back((hour >= 12 ? day : night) + today);
    }
    curve.resize(12, {night, night, night});
    curve.resize(24, {day, day, day});
    providers.push_back({name, 0, past, curve, success});
  }

  std::string outcome(double from_hour = 0, bool prefers_high = false) {
    const auto covers = [&](double time) {
      return time - 86400 * std::floor(time / 86400) >= 3600 * from_hour;
    };
    return recommendation(rank(providers, {1h, covers, prefers_high}));
  }

  Noise noise;
  std::vector<Means> pasts;
  std::vector<Curve> curves;
  std::vector<Provider> providers;
};

TEST_F(Rankings, DependOnTheHoursAndOnWhichWayIsBetter) {
  add("owl", 120, 20, 1);
  add("lark", 80, 100, 1);
  EXPECT_THAT(outcome(), HasSubstr("Use \"owl\": it is clearly"));
  EXPECT_THAT(outcome(12), HasSubstr("Use \"lark\""));
  EXPECT_THAT(outcome(12, true), HasSubstr("Use \"owl\""));
  EXPECT_THAT(error_of([&] { outcome(25); }), HasSubstr("no step"));
}

TEST_F(Rankings, CallNoDifferenceThatOneDaysLuckCouldUndo) {
  add("a", 100, 100, 10);
  add("b", 108, 108, 10);
  add("c", 300, 300, 10);
  EXPECT_EQ(outcome(), R"(The difference is too small to call: use "a" or "b".)");
}

TEST_F(Rankings, PassOverOneBadHour) {
  add("a", 50, 50, 1);
  add("b", 100, 100, 1);
  pasts[0][100] = 5000;
  EXPECT_THAT(outcome(), HasSubstr("Use \"a\": it is clearly"));
}

TEST_F(Rankings, CountFailuresAgainstAFastProvider) {
  add("flaky", 60, 60, 1, 0.4);
  add("steady", 100, 100, 1);
  EXPECT_THAT(outcome(), HasSubstr("Use \"steady\""));
}

}  // namespace
}  // namespace foreload
