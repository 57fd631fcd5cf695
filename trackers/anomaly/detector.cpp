#include "trackers/anomaly/detector.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

// A limit is so many times the usual worst of an hour, or the habit at this time of day.
constexpr double jump_factor = 1.62;
constexpr double hourly_factor = 2.5;
constexpr double habit_factor = 1.8;

/// A time of day has a habit if its jumps are so many times a typical hour's.
constexpr double habitual = 2;

/// No change by less than this share of the series' size is unusual.
constexpr double least_share = 0.1;

/// An incident's first minutes count towards the usual worst, so that frequent ones become usual.
constexpr Seconds learned_of_incident = 15min;

/// Longer than a day, so that one odd day is no new normal.
constexpr Seconds max_hold = 26h;
constexpr std::size_t min_held_samples = 6;

/// A shift shows its effect on a weekend only within this time.
constexpr Seconds settling_time = std::chrono::days(8);

}  // namespace

AnomalyDetector::AnomalyDetector(Seconds step, double least_change, const Zone* zone)
    : step_(step),
      least_change_(least_change),
      zone_(zone),
      size_(FadingMean::with_memory(1 / gain_over(24h, 1))),
      profile_(step) {}

double AnomalyDetector::gain_over(Seconds span, double min_steps) const {
  return 1 / std::max(min_steps, span / step_);
}

UsualBand AnomalyDetector::expect(double time) {
  const double hour = std::max<Seconds>(1h, step_).count();
  if (std::floor(time / hour) != std::floor(time_ / hour) && count_ > 2) close_hour();
  time_ = time;
  if (settling_ && time >= settling_->until) settling_.reset();

  const double local = time + (zone_ != nullptr ? zone_->utc_offset(time) : 0);
  profile_.advance_to(local);
  if (const double usual = profile_.usual_at(local); !std::isnan(usual)) usual_ = usual + drift_;
  if (lowest_.hours() < warm_up_hours) return band_ = {};

  set_limits();
  deviations_ = hold_ ? hold_->deviations : usual_deviations();
  const auto present = [&](double deviation) { return rebasing_.to_present(usual_ + deviation); };
  band_ = {present(deviations_.expected), present(deviations_.lower), present(deviations_.upper)};
  // However noisy a load is, it is unusual for it to stop if it never has.
  if (near_zero() > 0 && band_.expected > 2 * near_zero())
    band_.lower = std::max(band_.lower, near_zero());
  return band_;
}

void AnomalyDetector::close_hour() {
  for (UsualWorst* worst : {&typical_jump_, &large_jump_, &jumps_.below, &jumps_.above,
                            &hourly_means_.below, &hourly_means_.above, &lowest_})
    worst->close_hour();
}

double AnomalyDetector::near_zero() const {
  return -0.1 * lowest_.value();
}

// With several incidents a week, the worst hours are those. That shows in a series with steady
// noise, but not in one that is idle between bursts.
double AnomalyDetector::without_incidents(double worst_jump) const {
  const double typical = typical_jump_.value();
  if (worst_jump > 15 * typical) return worst_jump;
  return std::min(worst_jump, std::max(3.5 * typical, large_jump_.value()));
}

void AnomalyDetector::set_limits() {
  // The noise of a load grows with its root. And the fewer samples an hour has, the more its worst
  // varies.
  const double busyness =
      near_zero() > 0 && size_.mean() > 0 ? rebasing_.to_present(usual_) / size_.mean() : 1;
  const double factor = jump_factor * std::sqrt(std::clamp(busyness, 0.5, 2.0)) *
                        std::pow(std::clamp<Seconds>(step_, 1min, 1h) / 5min, 0.2);
  const double least =
      std::max({least_change_, least_share * size_.mean(), 1e-12}) / rebasing_.scale;
  const Margins habit = profile_.habit();

  // A spike is often followed by a fall that is nearly as sharp.
  const double rise = without_incidents(jumps_.above.value());
  const Margins jumps{std::max(without_incidents(jumps_.below.value()), rise / 2), rise};
  jump_limit_ = widest(widest(factor * jumps, habit_factor * habit), {least, least});

  const double hourly = std::max({hourly_factor * hourly_means_.below.value(),
                                  hourly_factor * hourly_means_.above.value(), least,
                                  settling_ ? settling_->margin : 0});
  hourly_limit_ = widest(widest(0.3 * jump_limit_, habit), {hourly, hourly});
}

UsualBand AnomalyDetector::usual_deviations() const {
  // This deviation would take the hour's mean to its limit. A bound is never within that limit.
  const auto bound_for = [&](double limit) {
    const double needed = hourly_ + (limit - hourly_) / gain_over(1h, 3);
    return limit > 0 ? std::max(limit, needed) : std::min(limit, needed);
  };
  const Margins least{std::min(jump_limit_.below, hourly_limit_.below),
                      std::min(jump_limit_.above, hourly_limit_.above)};
  double lower = std::max(recent_ - jump_limit_.below, bound_for(-hourly_limit_.below));
  double upper = std::min(recent_ + jump_limit_.above, bound_for(hourly_limit_.above));
  if (recent_ > 0) {
    lower = std::min(lower, upper - least.below - least.above);
  } else {
    upper = std::max(upper, lower + least.below + least.above);
  }
  return {std::min(std::max(recent_, lower + least.below / 4), upper - least.above / 4), lower,
          upper};
}

void AnomalyDetector::learn(double value) {
  if (std::isnan(value)) return;
  const double learned = rebasing_.to_learned(value);
  if (count_++ == 0) usual_ = learned;
  const double deviation = learned - usual_;
  const bool is_known = band_.is_known();
  const bool is_unusual = band_.score_of(value) > 1;
  profile_.learn(learned, deviation - (is_known ? deviations_.expected : recent_),
                 hold_ || is_unusual);
  lowest_.add(-value);

  // One wild sample must not leave a long trace in the means.
  const Margins far = jump_limit_ + hourly_limit_;
  const double clipped = is_known ? far.clamp(deviation) : deviation;
  hourly_ += gain_over(1h, 3) * (clipped - hourly_);
  if (!hold_ || Seconds(time_ - hold_->since) < learned_of_incident) {
    // The edges of a nightly job would otherwise widen the band all day.
    typical_jump_.add(std::abs(deviation - recent_));
    large_jump_.add(std::abs(deviation - recent_));
    if (!is_known || profile_.daily_excess() <= habitual * typical_jump_.value())
      jumps_.add(deviation - recent_);
    hourly_means_.add(hourly_);
  } else {
    jumps_.repeat();
    hourly_means_.repeat();
  }
  recent_ += gain_over(5min, 2) * ((hold_ || is_unusual ? clipped : deviation) - recent_);

  if (!hold_ && is_unusual) begin_hold(value, deviation);
  if (hold_) return continue_hold(*hold_, value);
  size_.add(std::abs(value));
  drift_ += std::max(gain_over(24h, 24), 1 / static_cast<double>(count_)) *
            (is_known ? hourly_limit_.clamp(deviation) : deviation);
}

// A jump that stays within the series' usual wandering is flagged once, and then followed.
void AnomalyDetector::begin_hold(double value, double deviation) {
  const double direction = value > band_.upper ? 1 : -1;
  const bool has_stopped = direction < 0 && near_zero() > 0 && value < near_zero();
  if (has_stopped || !(jump_limit_ + hourly_limit_).holds(deviation)) {
    hold_ = {time_, direction, deviations_};
  } else if (direction * hourly_ > hourly_limit_.towards(direction)) {
    // It came on gradually, and the expected value went some way with it.
    const Margins wide = widest(jump_limit_, hourly_limit_);
    hold_ = {time_,
             direction,
             {0, direction < 0 ? std::min(-hourly_limit_.below, deviations_.lower) : -wide.below,
              direction > 0 ? std::max(hourly_limit_.above, deviations_.upper) : wide.above}};
  }
}

void AnomalyDetector::continue_hold(Hold& hold, double value) {
  ShiftFit& fit = hold.fit;
  fit.add(rebasing_.to_present(usual_), value);
  const Seconds length(time_ - hold.since);
  const bool is_beyond = hold.direction > 0 ? value > band_.upper : value < band_.lower;
  if (!is_beyond && hold.direction * recent_ < 0.7 * hourly_limit_.towards(hold.direction))
    return end_hold(value);

  const double change = std::abs(fit.difference());
  if (settling_ && length >= 30min &&
      std::abs(fit.value() - settling_->before.to_present(rebasing_.to_learned(fit.usual()))) <
          change / 3) {
    rebasing_ = settling_->before;
    settling_.reset();
    end_hold(value);
  } else if (length >= max_hold && fit.count() >= min_held_samples) {
    const Rebasing before = std::exchange(rebasing_, fit.applied_to(rebasing_));
    settling_ = {time_ + settling_time.count(), before,
                 std::max(change / 2, 2.5 * fit.error()) / rebasing_.scale};
    end_hold(value);
  }
}

void AnomalyDetector::end_hold(double value) {
  hold_.reset();
  hourly_ = 0;
  recent_ = rebasing_.to_learned(value) - usual_;
}

}  // namespace foreload
