#include "trackers/dispatch/policy.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

constexpr Seconds warm_up{4};

/// A last weight stands this long for a signal that is slow to come, such as a query.
constexpr Seconds max_resumed{60};

/// A state is left only once the load is this far below where it begins.
constexpr double hysteresis = 0.05;

/// A step with so little idle time has most likely left a queue behind.
constexpr double saturated = 0.95;

/// Points of weight a second. A burst of two seconds costs an idle node less than a fifth.
constexpr double max_fall = 8;
constexpr double max_rise = 15;

/// The levels between which the weight is flat end here.
constexpr double nearly_full = 0.96;

/// The first few samples may be low by chance, and are taken to be so by this much.
constexpr double warm_up_margin = 0.1;

/// A level ends at 1 however long the queue is. So the weight falls further for a node that has had
/// no idle time in more of its steps than chance explains.
double saturation_factor(double saturation) {
  constexpr double by_chance = 0.6;
  constexpr double nearly_always = 0.85;
  return std::lerp(1, 0.3,
                   std::clamp((saturation - by_chance) / (nearly_always - by_chance), 0.0, 1.0));
}

/// The weight is steepest where a node is busy but has room, so that requests leave one that is
/// slow or shared. Near full load it is flat: there, equal nodes differ only by chance, and
/// a few percent more requests would double a queue. It falls again for a node that is never idle.
double weight_for(double level) {
  struct Point {
    double level;
    double weight;
  };
  constexpr auto curve = std::to_array<Point>({{0, 100},
                                               {0.3, 92},
                                               {0.5, 64},
                                               {0.6, 44},
                                               {0.7, 31},
                                               {0.82, 18},
                                               {nearly_full, 18},
                                               {1, 8}});
  const auto* const high =
      std::ranges::lower_bound(curve.begin() + 1, curve.end() - 1, level, {}, &Point::level);
  const Point& low = *(high - 1);
  return std::lerp(low.weight, high->weight, (level - low.level) / (high->level - low.level));
}

}  // namespace

std::string_view name_of(LoadState state) {
  switch (state) {
    case LoadState::warming: return "warming";
    case LoadState::ok: return "ok";
    case LoadState::busy: return "busy";
    case LoadState::overloaded: return "overloaded";
    case LoadState::stale: break;
  }
  return "stale";
}

Policy::Policy(PolicySettings settings, Instant start, std::optional<int> last_weight)
    : settings_(settings),
      updated_at_(start),
      start_(start),
      weight_(last_weight),
      resumed_(last_weight.has_value()),
      advice_{.weight = last_weight.value_or(static_cast<int>(weight_for(nearly_full))),
              .is_guess = !resumed_} {}

const Advice& Policy::update(std::span<const LoadSource> resources, Instant now) {
  const Seconds elapsed = now - std::exchange(updated_at_, now);
  if (resources.empty()) {
    known_since_.reset();
    if (advice_.state == LoadState::warming &&
        now - start_ <= (resumed_ ? max_resumed : stale_after))
      return advice_;
    weight_.reset();
    resumed_ = false;
    return advice_ = Advice::neutral(LoadState::stale, settings_.neutral_weight);
  }

  const double harmless = std::min(settings_.busy, settings_.shed_from);
  double load = -1;
  double forecast = 0;
  double level = 0;
  double sample = 0;
  double saturation = 0;
  for (const LoadSource& resource : resources) {
    const double most = resource.can_overload ? HUGE_VAL : harmless;
    const double expected = resource.forecast_beats_trend ? resource.forecast : resource.trend;
    forecast = std::max(forecast, std::min(expected, most));
    sample = std::max(sample, std::min(resource.sample, most));
    level = std::max(level, std::min({resource.level, most, 1.0}));
    if (resource.can_overload) saturation = std::max(saturation, resource.saturation);
    if (const double share = std::clamp(resource.trend, 0.0, most); share > load) {
      load = share;
      advice_.bottleneck = resource.signal;
    }
  }
  advice_.load = load;
  advice_.forecast = forecast;

  if (!known_since_) known_since_ = now;
  const bool warming = now - *known_since_ < warm_up;
  if (warming && !resumed_) level = std::max(level, std::min(level + warm_up_margin, nearly_full));
  const double target = weight_for(level) * saturation_factor(saturation);
  const double before = weight_.value_or(target);
  const double rise = warming && resumed_ ? 0 : max_rise;
  weight_ =
      std::clamp(target, before - max_fall * elapsed.count(), before + rise * elapsed.count());
  advice_.weight = static_cast<int>(std::lround(*weight_));
  advice_.is_guess = false;
  if (warming) {
    advice_.state = LoadState::warming;
    return advice_;
  }

  advice_.state = state_at(load);
  const double excess = (forecast - settings_.shed_from) / (1 - settings_.shed_from);
  advice_.shed = settings_.most_shed * std::clamp(excess, 0.0, 1.0);
  advice_.shed_for_priority = excess > 0 && sample >= saturated ? settings_.most_shed : 0;
  return advice_;
}

LoadState Policy::state_at(double load) const {
  const bool was_overloaded = advice_.state == LoadState::overloaded;
  const bool was_busy = was_overloaded || advice_.state == LoadState::busy;
  if (load >= settings_.overloaded - (was_overloaded ? hysteresis : 0))
    return LoadState::overloaded;
  return load >= settings_.busy - (was_busy ? hysteresis : 0) ? LoadState::busy : LoadState::ok;
}

}  // namespace foreload
