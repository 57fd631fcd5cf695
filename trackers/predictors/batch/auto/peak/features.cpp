#include "trackers/predictors/batch/auto/peak/features.hpp"

#include <cassert>

namespace foreload::batch_auto {
namespace {

/// No scale is smaller, in ranges of the history.
constexpr float min_scale = 1e-5F;

float size_of(const ArrayView& values, float zero) {
  return std::max(std::abs(values.maxCoeff() - zero), values.maxCoeff() - values.minCoeff()) +
         min_scale;
}

float doubt_about(const Array& changes, float pace) {
  const float unevenness = (changes - pace).abs().mean() / (changes.abs().mean() + 1e-9F);
  return 0.02F + 0.3F * std::min(1.0F, std::sqrt(unevenness));
}

}  // namespace

PeakFeatures::PeakFeatures(const History& history)
    : history_(history),
      guesses_(history, history.size()),
      noise_(newest(history.flow, history.spans.week).abs().mean() + min_scale),
      scale_(0.1F * guesses_.daily_changes().abs().mean() + 0.1F * noise_),
      size_(std::abs(history.x.maxCoeff() - history.from_user(0)) + min_scale),
      recent_size_(size_of(newest(history.x, 2 * daily().week), daily().zero)),
      variation_(daily().variation(history.x)),
      doubt_(doubt_about(guesses_.daily_changes(), guesses_.pace().usual)) {
  replay_guesses();
  add_present();
  add_daily_highs();
  add_daily_changes();
  assert(filled_ == input_size);
}

void PeakFeatures::replay_guesses() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Index size = history_.size();
  for (const auto& [wanted, max_percent] :
       {std::pair(3 * hour, 15), std::pair(2 * day, 35), std::pair(10 * day, 50)}) {
    const Index back = std::max<Index>(1, std::min(wanted, size * max_percent / 100));
    const PeakGuesses then(history_, size - back);
    PeakGuesses::Values errors = PeakGuesses::Values::Zero();
    for (const Index steps : {(back + 3) / 4, (back + 1) / 2, back})
      errors += (then.until(steps) - history_.x.segment(size - back, steps).maxCoeff()).abs();
    const float least = rough_quantile(errors, 0.2F) + 0.05F * scale_;
    series_input_.segment<PeakGuesses::count>(filled_) = (errors / least + 0.1F).log() / 2;
    filled_ += PeakGuesses::count;
    add_value(least);
  }
}

// Where the last value lies, and for how long it has done what it does now.
void PeakFeatures::add_present() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Array& x = history_.x;
  const Index size = x.size();
  for (const Index lag : {Index{1}, Index{2}, hour + 2, 2 * hour + 3, 8 * hour, day + 2})
    add_value(-x[std::max<Index>(0, size - 1 - lag)]);
  for (const Index span : {day, 2 * week}) {
    add_value(newest(x, span).minCoeff());
    add_value(rough_median(newest(x, span)));
  }
  add_value(newest(x, day).maxCoeff());
  add_value(x.maxCoeff());
  add_value(x.head(std::max<Index>(1, size - day)).maxCoeff());
  add_value(10 * noise_);
  add(std::asinh(history_.from_user(0)) / 2);

  const RecentLine& line = guesses_.line();
  add_age(line.steps);
  add(log_ratio(line.steps, size) / 3);
  add(std::log1p(line.straightness) / 3);

  const Array jumps = history_.changes - history_.flow;
  const Index since_drop = age_of_last(jumps < 0);
  add(std::log1p(static_cast<float>((jumps < 0).count())) / 2);
  add(std::log1p(static_cast<float>((jumps > 0).count())) / 2);
  add_age(since_drop);
  add_age(age_of_last(jumps > 0));
  add_value(since_drop < size ? x[std::max<Index>(0, size - 2 - since_drop)] : 0);
  add_value(history_.changes.minCoeff());
  add_value(history_.changes.maxCoeff());
  add((history_.changes < 0).cast<float>().mean());
  add((history_.changes == 0).cast<float>().mean());

  // A run is a spell at least half as far from the usual pace as the last change.
  const float usual = rough_median(history_.changes);
  const float pace = rough_median(newest(history_.changes, 1 + hour / 4)) - usual;
  const Runs runs((history_.changes - usual) * pace > pace * pace / 2);
  const auto present = static_cast<float>(std::max<Index>(1, runs.present));
  add_age(runs.present);
  add(std::log1p(static_cast<float>((runs.earlier >= present).count())) / 2);
  add(runs.earlier.size() > 0 ? std::log(runs.earlier.maxCoeff() / present) / 2 : -2);

  add(std::log(recent_size_ / size_));
  add(std::log(recent_size_) / 3);
  add(1 - history_.observed.mean());
  add(log_ratio(std::min<Index>(guesses_.daily().day, 1440), 24) / 2);
  add_age(size);
  add(std::min(log_ratio(size, 64), 1.0F));
}

// How high its days have been, how much they differ, and how steadily they grow.
void PeakFeatures::add_daily_highs() {
  const DailyHighs& daily = guesses_.daily();
  const Array& highs = daily.highs;
  const Index days = highs.size();
  const float highest = highs.maxCoeff();
  const auto add_share = [&](float part) { add(std::asinh(50 * part / size_) / 2); };
  for (const float share : {0.1F, 0.5F, 0.8F, 0.93F})
    add_share(highest - rough_quantile(highs, share));
  for (const Index span : {1, 3, 7, 14}) add_share(highest - newest(highs, span).maxCoeff());
  add_share(highest - highs.head(std::max<Index>(1, days - 7)).maxCoeff());
  add_share(daily.linear.highest - daily.linear.typical);
  add_share(daily.linear.scatter);
  add_share(7 * daily.linear.slope);
  add_share(7 * daily.recent_slope);
  add_share(highs.mean() - newest(history_.x, days * daily.day).mean());
  add(std::log(highest - rough_median(highs) + 1e-3F * size_) -
      std::log(rough_quantile(highs, 0.8F) - rough_median(highs) + 1e-3F * size_));
  for (const DailyHighs::Trend& trend : {daily.linear, daily.compound})
    add(std::asinh(trend.slope * static_cast<float>(days) / (trend.scatter + 1e-6F)) / 2);
  add(std::log1p(static_cast<float>(age_of_last(highs == highest))) / 2);
  add(std::log(static_cast<float>((highs >= highest - 0.005F * size_).count())) / 2);

  // The weeks' means show a trend or a shift with less noise than the highs do.
  const Index span = std::max<Index>(1, std::min(daily.week, history_.size() / 3));
  const auto mean_ago = [&](Index spans) {
    return newest(history_.x.head(std::max<Index>(1, history_.size() - spans * span)), span).mean();
  };
  for (const Index spans : {0, 1, 2}) add_share(mean_ago(spans) - mean_ago(spans + 1));

  add(std::log(100 * variation_ + 0.01F) / 2);
  add(std::log((variation_ + 1e-4F) * size_ / noise_) / 2);
  add(daily.are_positive ? std::asinh(140 * daily.compound.slope) : 0);
}

// Whether it grows smoothly or in steps.
void PeakFeatures::add_daily_changes() {
  const Array& changes = guesses_.daily_changes();
  const Index days = changes.size();
  const float size = changes.abs().mean() + 1e-9F;
  const float median = rough_median(changes);
  for (const float part :
       {changes.mean(), median, rough_quantile(changes, 0.1F), rough_quantile(changes, 0.9F),
        changes.minCoeff(), changes.maxCoeff(), newest(changes, (days + 2) / 3).mean()})
    add(std::asinh(part / size));
  add(std::log((changes - median).abs().mean() / size + 0.003F) / 2);
  add(std::log(rough_median((changes - median).abs()) / size + 0.003F) / 2);
  for (const float pace : {guesses_.pace().usual, guesses_.pace().recent})
    add(std::asinh(30 * (pace - changes.mean()) / size) / 2);
  add(std::log(changes.square().mean() / (size * size) + 1e-3F) / 2);
  add(std::asinh(100 * size / size_) / 2);
  add(log_ratio(days, 14) / 2);
  add(std::asinh(changes.sum() / (changes.matrix().norm() + 1e-9F)));
  add(std::asinh(10 * guesses_.daily().swing) / 2);
}

PeakLead PeakFeatures::lead(Index steps, float known) const {
  const PeakGuesses::Values guesses = guesses_.until(steps).max(known);
  const DailyHighs& daily = guesses_.daily();
  PeakLead made;
  // A load's slopes are only noise, so they must not move the middle.
  const float days_ahead = static_cast<float>(steps) / static_cast<float>(daily.day);
  const float expected = guesses[PeakGuesses::count - 1];
  made.middle =
      std::lerp(rough_median(guesses.tail<PeakGuesses::count - PeakGuesses::slope_count>()),
                expected, std::min(1.0F, days_ahead / 4));
  made.spread = daily.linear.scatter + 0.3F * scale_ + 0.003F * std::min(1.0F, days_ahead) +
                doubt_ * (guesses_.expected(steps) - guesses_.expected(0));
  // Within months, even a level that has not moved may do so by some share of its size.
  made.spread +=
      0.01F * recent_size_ * (1 - guesses_.confidence()) * std::min(1.0F, days_ahead / 60);
  const auto log_spread_over = [&](float other) { return std::log(made.spread / other) / 3; };
  // Further than it was trained, the network sees only the guesses move on.
  const Index trained = std::min(steps, (daily.day > 1 ? max_trained_days : 200) * daily.day);
  const auto days = static_cast<float>(trained) / static_cast<float>(daily.day);
  const float growth = 10 * scale_ * days;
  const auto place = [&](float value) { return std::asinh(made.in_spreads(value)) / 2; };
  made.input << compressed((guesses - made.middle) / made.spread),
      guesses_.confidence() * std::min(1.0F, days / 7), std::log(days) / 2,
      std::min(days, 7.0F) / 3, std::min(days, 1.0F), days / 50,
      log_ratio(std::min<Index>(trained, 100), 1) / 3,
      std::min(log_ratio(trained, history_.size()), 3.0F) / 2, log_spread_over(scale_),
      log_spread_over(recent_size_), log_spread_over(noise_),
      log_spread_over(daily.linear.scatter + noise_), place(made.middle + growth),
      place(history_.x.maxCoeff() + 0.1F * size_),
      place(history_.x.maxCoeff() + 2 * daily.linear.scatter), place(daily.linear.typical);
  return made;
}

}  // namespace foreload::batch_auto
