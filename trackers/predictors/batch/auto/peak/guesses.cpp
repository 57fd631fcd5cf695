#include "trackers/predictors/batch/auto/peak/guesses.hpp"

namespace foreload::batch_auto {
namespace {

PeakGuesses::Pace pace_of(const Array& changes) {
  const float low = rough_quantile(changes, 0.05F);
  const float high = rough_quantile(changes, 0.95F);
  return {changes.max(2 * low - high).min(2 * high - low).mean(), rough_median(newest(changes, 28)),
          rough_median(newest(changes, 9))};
}

}  // namespace

PeakGuesses::Cycle::Cycle(const ArrayView& values, Index period)
    : highest(newest(values, std::max<Index>(1, std::min(period, values.size() - 1)))),
      drift(values[values.size() - 1] - values[std::max<Index>(0, values.size() - 1 - period)]) {
  for (Index i = 1; i < highest.size(); ++i) highest[i] = std::max(highest[i], highest[i - 1]);
}

float PeakGuesses::Cycle::peak(Index steps, float gain) const {
  const Index period = highest.size();
  const Index whole = (steps - 1) / period;
  const float in_last = highest[(steps - 1) % period] + gain * static_cast<float>(whole + 1);
  if (whole == 0) return in_last;
  return std::max(in_last, highest[period - 1] + std::max(gain, gain * static_cast<float>(whole)));
}

PeakGuesses::PeakGuesses(const History& history, Index known)
    : daily_(history, known),
      span_(std::clamp<Index>((known - 1) / 3, 1, daily_.day)),
      line_(straightest_line(newest(history.x.head(known), 4 * history.spans.week))),
      last_(history.x[known - 1]),
      highest_(history.x.head(known).maxCoeff()),
      highest_lately_(newest(history.x.head(known), 2 * daily_.week).maxCoeff()),
      cycles_{Cycle(history.x.head(known), daily_.day), Cycle(history.x.head(known), daily_.week)} {
  const auto [hour, day, week, are_real] = history.spans;
  // The first step has no change.
  const auto mean = [&](const Array& changes, Index span) {
    return known > 1 ? newest(changes.head(known), std::min(span, known - 1)).mean() : 0;
  };
  Index next = 0;
  for (const Index span : {1 + hour / 6, hour + 2, day / 2 + 1, 3 * day, week, 2 * week, known})
    slopes_[next++] = mean(history.changes, span);
  for (const Index span : {day, week, 4 * week}) slopes_[next++] = mean(history.flow, span);
  slopes_[next] = line_.slope;

  const Index days = (known - 1) / span_;
  const Array ends = history.x.head(known).tail(days * span_ + 1)(Eigen::seqN(0, days + 1, span_));
  daily_changes_ = ends.tail(days) - ends.head(days);
  if (days > 0) pace_ = pace_of(daily_changes_);
  slopes_.tail<3>() << pace_.usual, pace_.of_month, pace_.recent;
  slopes_.tail<3>() /= static_cast<float>(span_);
  const float rise = daily_changes_.sum();
  if (!(rise > 0)) return;
  const float trust = credence(rise / daily_changes_.matrix().norm());
  steady_pace_ = trust * pace_.usual / static_cast<float>(span_);
  confidence_ = std::max(confidence_, trust);
}

float PeakGuesses::expected(Index steps) const {
  const auto ahead = static_cast<float>(steps);
  return std::max(daily_.expected(ahead / static_cast<float>(daily_.day)),
                  last_ + steady_pace_ * ahead);
}

PeakGuesses::Values PeakGuesses::until(Index steps) const {
  const auto& [of_day, of_week] = cycles_;
  const DailyHighs::Trend& linear = daily_.linear;
  // What shrinks has its peak at once.
  const float days =
      linear.slope > 0 ? static_cast<float>(steps) / static_cast<float>(daily_.day) : 0;
  const float days_in_week =
      static_cast<float>(of_week.highest.size()) / static_cast<float>(daily_.day);
  Values guesses;
  guesses << last_ + slopes_.max(slopes_ * static_cast<float>(steps)), last_, highest_,
      highest_lately_, of_day.peak(steps, 0), of_day.peak(steps, of_day.drift),
      of_day.peak(steps, daily_.recent_slope), of_day.peak(steps, linear.slope),
      of_week.peak(steps, 0), of_week.peak(steps, of_week.drift),
      of_week.peak(steps, days_in_week * linear.slope), linear.highest + linear.slope * days,
      daily_.grown(daily_.compound.highest, days), daily_.grown(daily_.compound.typical, days),
      last_ + steady_pace_ * static_cast<float>(steps), expected(steps);
  return guesses;
}

}  // namespace foreload::batch_auto
