#include "tests/support/checks.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

/// The forecast `k` steps on, after the trend has been `i * i` for `i` from 0 to `last`.
double after_squares(const std::string& predictor, std::size_t k, int last = 20) {
  ModelSet models({{"none"}, {predictor}, {k}});
  for (int i = 0; i <= last; ++i) models.observe(i * i);
  return models.forecasts().front().value;
}

TEST(Hold, IsThePresentTrend) {
  EXPECT_EQ(after_squares("hold", 30), 400);
}

TEST(Linear, LooksBackFiveStepsUpToTenAheadAndFifteenBeyond) {
  EXPECT_DOUBLE_EQ(after_squares("linear", 10), 400 + 10 * (400 - 225) / 5.0);
  EXPECT_DOUBLE_EQ(after_squares("linear", 11), 400 + 11 * (400 - 25) / 15.0);
  EXPECT_DOUBLE_EQ(after_squares("linear:q=2", 30), 400 + 30 * (400 - 324) / 2.0);
  EXPECT_EQ(after_squares("linear", 30, 14), 196) << "too few steps for a slope";
}

TEST(Tar, WeighsEachOlderSlopeHalfAsMuch) {
  const double slope = (2 * 35 + 25) / 3.0;
  EXPECT_DOUBLE_EQ(after_squares("tar", 30), 400 + 30 * slope);
  EXPECT_DOUBLE_EQ(after_squares("tar:m=4", 30), 400 + 30 * (4 * 35 + 2 * 25 + 15) / 7.0);
  EXPECT_DOUBLE_EQ(after_squares("tar:gamma=0.5", 30), 400 + 0.5 * 30 * slope);
  EXPECT_DOUBLE_EQ(after_squares("tar:gamma=literal", 30), 400 + 6 * 30 * slope);
  EXPECT_DOUBLE_EQ(after_squares("tar:gamma=damped", 30), 400 + 5 * slope);
  EXPECT_DOUBLE_EQ(after_squares("tar:gamma=damped", 2), 400 + 2 * slope);
  EXPECT_THAT(error_of([] { after_squares("tar:gamma=nan", 1); }), HasSubstr("literal, damped or"));
}

TEST(ModelSet, KeepsForecastsAboveZeroUntilASampleIsBelow) {
  ModelSet models({{"none"}, {"linear:q=1"}, {10}});
  for (const double sample : {2, 1}) models.observe(sample);
  EXPECT_EQ(models.forecasts().front().value, 0);
  models.observe(-1);
  EXPECT_EQ(models.forecasts().front().value, -21);
}

TEST(ModelSet, ScoresEachForecastWhenItsTimeComes) {
  ModelSet models({{"none"}, {"hold", "tar:q=1,m=2,gamma=0.75"}, {4}});
  for (int i = 0; i < 4; ++i) models.observe(i);
  EXPECT_EQ(models.forecasts()[0].score.error, std::nullopt);
  for (int i = 4; i < 9000; ++i) models.observe(i);
  EXPECT_THAT(models.forecasts()[0].score.error, about(4));
  EXPECT_THAT(models.forecasts()[0].score.skill, about(0));
  EXPECT_THAT(models.forecasts()[1].score.error, about(1));
  EXPECT_THAT(models.forecasts()[1].score.skill, about(0.75));
}

TEST(ModelSet, DoesNotScoreAForecastThatComesDueInAGap) {
  ModelSet models({{"sma:n=5"}, {"hold"}, {2}});
  for (const double sample : {1, 9}) models.observe(sample);
  models.skip(2);
  EXPECT_EQ(models.forecasts().front().score.error, std::nullopt);
}

TEST(ModelSet, EachTrackerJudgesAGapByItsOwnWindow) {
  ModelSet models({{"ema:n=30", "sma:n=5"}, {"hold"}, {1}});
  models.observe(1);
  models.skip(6);
  EXPECT_THAT(models.trends(), ElementsAre(1.0, std::nullopt));
}

}  // namespace
}  // namespace foreload
