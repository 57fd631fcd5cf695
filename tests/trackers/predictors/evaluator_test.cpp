#include "trackers/predictors/scoring/evaluator.hpp"

#include <numeric>

#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

TEST(Evaluator, MeasuresSkillAgainstTheGuessThatIsBestOverAllOutcomes) {
  Evaluator evaluator = Evaluator::cumulative();
  evaluator.add({11, Bounds{9, 12}, {18, 10, 13}}, 10);
  evaluator.add({13, Bounds{11, 14}, {18, 20, 15}}, 10);
  evaluator.add({}, NAN);
  const Score score = evaluator.score();
  EXPECT_THAT(score.error, about(2));
  EXPECT_THAT(score.skill, about(1 - 2.0 / 4));
  EXPECT_THAT(score.coverage, about(0.5));
  EXPECT_EQ(evaluator.against_no_change(), 2.0 / 8);
}

TEST(PendingForecasts, ComeDueInTurnExceptThoseOfAClockThatWasAhead) {
  PendingForecasts pending(4, 2);
  for (const int due : {5, 6, 900, 7}) {
    pending.issue(due, {-1.0 * due}, [&](std::size_t predictor) {
      return PackedForecast(10.0 * due + static_cast<double>(predictor), std::nullopt);
    });
  }
  const auto settled = [&](std::int64_t now) {
    std::vector<double> values;
    pending.settle(now, [&](const DueForecast& due) {
      EXPECT_EQ(due.naive[0], -due.step);
      EXPECT_EQ(due.predictor, values.size() % 2);
      values.push_back(due.made.value());
    });
    return values;
  };
  EXPECT_THAT(settled(4), ElementsAre());
  EXPECT_THAT(settled(5), ElementsAre(50, 51));
  EXPECT_THAT(settled(1000), ElementsAre(60, 61, 70, 71));
  EXPECT_EQ(pending.last_due(), std::nullopt);
}

TEST(NaiveGuesses, OfDaysAheadFallBackWhereTheHistoryIsShortOrMissing) {
  const std::chrono::hours step(12);
  std::vector<double> past(15);
  std::iota(past.begin(), past.end(), 0);
  EXPECT_THAT(batch_guesses(past, step, 1), ElementsAre(14, 13, 1));
  EXPECT_THAT(batch_guesses(past, step, 3), ElementsAre(14, 13, 3));
  EXPECT_THAT(batch_guesses(std::span(past).last(3), step, 1), ElementsAre(14, 13, 13));
  past[13] = NAN;
  EXPECT_THAT(batch_guesses(past, step, 1), ElementsAre(14, 12, 1));
  EXPECT_THAT(batch_guesses(past, std::chrono::days(30), 1), ElementsAre(14, 14, 14));
}

Score live_score(const std::function<double(int step)>& sample_at) {
  ModelSet models({{"ema"}, {"auto"}, {30}});
  for (int step = 0; step < 4000; ++step) models.observe(sample_at(step));
  return models.forecasts().front().score;
}

TEST(LiveSkill, IsNoneOnWhatNobodyCanForecastThoughTheTrendIsBeaten) {
  Noise noise;
  double walk = 1000;
  for (const Score& score : {live_score([&](int) { return walk += noise.normal(); }),
                             live_score([&](int) { return 50 + noise.normal(); })}) {
    EXPECT_LT(score.skill, 0.04);
    EXPECT_TRUE(score.beats_no_change);
  }
  EXPECT_GT(live_score([&](int t) { return 50 + 2 * std::sin(t / 15.0) + noise.normal(); }).skill,
            0.3);
  EXPECT_EQ(live_score([](int) { return 0.1; }).skill, 0);
}

}  // namespace
}  // namespace foreload
