#include "predictors/batch/auto/outlook.hpp"

#include "predictors/batch/auto/fixtures.hpp"
#include "predictors/batch/auto/jury.hpp"
#include "predictors/batch/auto/trend.hpp"
#include "predictors/batch/auto/vote.hpp"

namespace foreload::batch_auto {
namespace {

/// History is cut to five of the longest rhythm, within these limits in steps.
constexpr double weeks_kept = 5;
constexpr std::size_t fewest_steps_kept = 256;
constexpr std::size_t most_steps_kept = 50'000;

/// The forecast itself can afford far more values behind each level than a replay can.
constexpr std::size_t samples_per_level = 512;

std::span<const double> without_outer_gaps(std::span<const double> means) {
  while (std::isnan(means.front())) means = means.subspan(1);
  while (std::isnan(means.back())) means = means.first(means.size() - 1);
  return means;
}

Range range_of(std::span<const double> means) {
  Range range{means.front(), means.front()};
  for (const double mean : means) {
    if (mean < range.lowest) range.lowest = mean;
    if (mean > range.highest) range.highest = mean;
  }
  return range;
}

}  // namespace

Outlook forecast_alone(std::span<const double> means, const Question& question) {
  const Calendar calendar(question.step);
  const std::size_t kept =
      std::clamp(nearest_count(weeks_kept * calendar.week), fewest_steps_kept, most_steps_kept);
  auto history = without_outer_gaps(means);
  history = without_outer_gaps(history.last(std::min(history.size(), kept)));
  // A gap at the end only makes every lead longer.
  const auto silence = static_cast<std::size_t>(&means.back() - &history.back());

  Means rest(history.begin(), history.end());
  const Trend trend = find_trend(rest, calendar);
  for (std::size_t t = 0; t < rest.size(); ++t) rest[t] -= trend.at(t);
  // Parts that are each plausible can add up to what never was. Only a trend may set a record.
  const Range seen = range_of(rest);
  const std::vector<Fixture> fixtures = extract_fixtures(rest, calendar);

  const Panel panel(rest, calendar);
  const Jury jury(panel, calendar, silence + question.steps, question.level);
  const Panel::View now = panel.view(rest.size(), samples_per_level);

  Outlook outlook;
  PerExpert forecasts(panel.size());
  for (std::size_t ahead = silence; ahead < silence + question.steps; ++ahead) {
    const auto [lead, weights, spread] = jury.at(ahead + 1);
    panel.forecast(now, ahead, forecasts);
    double value = vote(forecasts, weights);
    for (const Fixture& fixture : fixtures) value += fixture.at(ahead);
    value = seen.clamp(value) + trend.at(rest.size() + ahead);

    const double drift = trend.doubt * lead;
    outlook.curve.push_back({value, value - spread.below - drift, value + spread.above + drift});
    outlook.typical_errors.push_back(spread.typical);
  }
  return outlook;
}

}  // namespace foreload::batch_auto
