#include "trackers/anomaly/profile.hpp"

#include <array>
#include <cfloat>
#include <utility>

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr double day_seconds = 86400;
constexpr double min_bin_seconds = 900;
constexpr std::int64_t days_kept = 22;

float as_float(double value) {
  return static_cast<float>(std::clamp<double>(value, -FLT_MAX, FLT_MAX));
}

/// Those that are not NaN, sorted in place.
std::span<const double> sorted_values(std::span<double> values) {
  values = values.first(values.size() - std::ranges::remove_if(values, [](double x) {
                                          return std::isnan(x);
                                        }).size());
  std::ranges::sort(values);
  return values;
}

double middle_of(std::span<double> values) {
  const auto known = sorted_values(values);
  return known.empty() ? NAN : quantile_in(known, 0.5);
}

/// The weight of a guess beside its rival, by their mean errors.
double weight_of(const FadingMean& error, const FadingMean& rival) {
  if (error.mean() == rival.mean()) return 0.5;
  return 1 / (1 + std::pow(error.mean() / rival.mean(), 4));
}

}  // namespace

WeeklyProfile::WeeklyProfile(Seconds step)
    : step_(step.count()),
      bins_in_day_(std::max(1L, std::lround(day_seconds / std::max(step_, min_bin_seconds)))),
      width_(day_seconds / static_cast<double>(bins_in_day_)),
      flat_(FadingMean::with_memory(2 * static_cast<double>(bins_in_day_))),
      flat_error_(FadingMean::with_memory(7 * static_cast<double>(bins_in_day_))),
      daily_error_(flat_error_),
      weekly_error_(flat_error_) {}

WeeklyProfile::Bin WeeklyProfile::past(std::int64_t bin) const {
  const std::int64_t age = open_ - bin;
  return age >= 1 && age <= std::ssize(bins_) ? *(bins_.end() - age) : Bin{};
}

void WeeklyProfile::advance_to(double time) {
  const std::int64_t bin = std::llround(std::floor(time / width_));
  if (bin == open_ && !std::isnan(usual_)) return;
  if (bin != open_) close_bin();
  // The clock may have skipped an hour, or gone back to repeat one.
  const std::int64_t kept = days_kept * bins_in_day_;
  const std::int64_t size = std::ssize(bins_) + bin - open_;
  bins_.resize(
      std::abs(bin - open_) < kept ? static_cast<std::size_t>(std::max<std::int64_t>(size, 0)) : 0);
  while (std::ssize(bins_) > kept) bins_.pop_front();
  open_ = bin;

  // The lesser of the two slopes follows a ramp, and keeps a job's edges sharp.
  usual_ = usual_in(bin);
  const double before = usual_ - usual_in(bin - 1);
  const double after = usual_in(bin + 1) - usual_;
  slope_ = before * after > 0 && step_ < width_
               ? (std::abs(before) < std::abs(after) ? before : after)
               : 0;

  // A job may run at any time near its usual one. But where it has always run, its absence counts.
  const Habit above = habit_of(&Bin::above, 1h);
  habit_ = {std::min(habit_of(&Bin::below, 30min).at_times, worst_in_this_bin(&Bin::below)),
            above.at_times};
  daily_excess_ = above.nearly_always;
}

void WeeklyProfile::close_bin() {
  const double mean = std::exchange(open_mean_, {}).value();
  const auto [below, above] = std::exchange(open_errors_, {});
  const bool is_usual = !std::exchange(open_has_incident_, false) && !std::isnan(mean);
  if (const auto [flat, daily, weekly] = guesses_for(open_); is_usual && !std::isnan(daily)) {
    flat_error_.add(std::abs(mean - flat));
    daily_error_.add(std::abs(mean - daily));
    weekly_error_.add(std::abs(mean - weekly));
  }
  if (is_usual) flat_.add(mean);
  bins_.push_back({as_float(mean), as_float(below), as_float(above)});
  ++open_;
}

WeeklyProfile::Guesses WeeklyProfile::guesses_for(std::int64_t bin) const {
  const auto days_ago = [&](std::int64_t days) -> double {
    return past(bin - days * bins_in_day_).mean;
  };
  std::array<double, 7> days{};
  for (std::int64_t ago = 0; double& day : days) day = days_ago(++ago);
  const double daily = middle_of(days);
  std::array<double, 3> weeks{};
  for (std::int64_t ago = 0; double& week : weeks) {
    week = days_ago(ago += 7);
    if (std::isnan(week)) week = daily;
  }
  return {flat_.count() > 0 ? flat_.mean() : NAN, daily, middle_of(weeks)};
}

double WeeklyProfile::usual_in(std::int64_t bin) const {
  const auto [flat, daily, weekly] = guesses_for(bin);
  if (std::isnan(daily)) return flat;
  const double by_week = weight_of(weekly_error_, daily_error_);
  const FadingMean& seasonal_error = by_week > 0.5 ? weekly_error_ : daily_error_;
  return std::lerp(flat, std::lerp(daily, weekly, by_week), weight_of(seasonal_error, flat_error_));
}

double WeeklyProfile::usual_at(double time) const {
  return usual_ + slope_ * ((time + step_ / 2) / width_ - static_cast<double>(open_) - 0.5);
}

// A habit shows on two of the last seven days, or on this weekday in each week that is known.
WeeklyProfile::Habit WeeklyProfile::habit_of(float Bin::*side, Seconds reach) const {
  const std::int64_t bins = std::llround(std::ceil(reach.count() / width_));
  const auto worst_on = [&](std::int64_t days_ago) {
    double worst = NAN;
    for (std::int64_t offset = -bins; offset <= bins; ++offset) {
      const Bin bin = past(open_ - days_ago * bins_in_day_ + offset);
      if (!std::isnan(bin.mean)) worst = std::fmax(worst, bin.*side);
    }
    return worst;
  };
  std::array<double, 7> days{};
  for (std::int64_t ago = 0; double& day : days) day = worst_on(++ago);
  const double weekly = std::fmin(days.back(), worst_on(14));
  const auto known = sorted_values(days);
  const double twice = known.empty() ? 0 : known[std::max<std::size_t>(known.size(), 2) - 2];
  return {std::fmax(weekly, twice), known.size() > 2 ? known[known.size() / 7] : 0};
}

double WeeklyProfile::worst_in_this_bin(float Bin::*side) const {
  double worst = 0;
  for (std::int64_t ago = 1; ago < days_kept; ++ago)
    worst = std::max<double>(worst, past(open_ - ago * bins_in_day_).*side);
  return worst;
}

void WeeklyProfile::learn(double value, double error, bool is_incident) {
  open_has_incident_ = open_has_incident_ || is_incident;
  open_mean_.add(value);
  open_errors_ = {std::fmax(open_errors_.below, -error), std::fmax(open_errors_.above, error)};
}

}  // namespace foreload
