#include "trackers/dispatch/policy.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

constexpr Seconds warm_up{4};

/// A state is left only once the load is this far below where it begins.
constexpr double hysteresis = 0.05;

/// A step with so little idle time has most likely left a queue behind.
constexpr double saturated = 0.95;

/// Points of weight a second. A burst of two seconds costs an idle node less than a fifth.
constexpr double max_fall = 8;
constexpr double max_rise = 15;

/// The weight is steepest where a node is busy but has room, so that requests leave one that is
/// slow or shared. Near full load it is flat: there, equal nodes differ only by chance, and
/// a few percent more requests would double a queue. It falls again for a node that is never idle.
double weight_for(double level) {
  struct Point {
    double level;
    double weight;
  };
  constexpr auto curve = std::to_array<Point>(
      {{0, 100}, {0.3, 92}, {0.5, 64}, {0.6, 44}, {0.7, 31}, {0.82, 18}, {0.96, 18}, {1, 8}});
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

Policy::Policy(PolicySettings settings, Instant start)
    : settings_(settings),
      updated_at_(start),
      start_(start),
      advice_(Advice::neutral(LoadState::warming, settings.neutral_weight)) {}

const Advice& Policy::update(std::span<const Resource> resources, Instant now) {
  const Seconds elapsed = now - std::exchange(updated_at_, now);
  if (resources.empty()) {
    known_since_.reset();
    const bool starting = advice_.state == LoadState::warming && now - start_ <= stale_after;
    return advice_ = Advice::neutral(starting ? LoadState::warming : LoadState::stale,
                                     settings_.neutral_weight);
  }

  const double harmless = std::min(settings_.busy, settings_.shed_from);
  double load = -1;
  double forecast = 0;
  double level = 0;
  double sample = 0;
  for (const Resource& resource : resources) {
    const double most = resource.can_overload ? HUGE_VAL : harmless;
    const double expected = resource.forecast_beats_trend ? resource.forecast : resource.trend;
    forecast = std::max(forecast, std::min(expected, most));
    sample = std::max(sample, std::min(resource.sample, most));
    level = std::max(level, std::min({resource.level, most, 1.0}));
    if (const double share = std::clamp(resource.trend, 0.0, most); share > load) {
      load = share;
      advice_.bottleneck = resource.signal;
    }
  }
  advice_.load = load;
  advice_.forecast = forecast;

  const double target = weight_for(level);
  if (!known_since_) known_since_ = now;
  if (now - *known_since_ < warm_up) {
    advice_.state = LoadState::warming;
    advice_.weight = settings_.neutral_weight;
    weight_ = target;
    return advice_;
  }

  weight_ = std::clamp(target, weight_ - max_fall * elapsed.count(),
                       weight_ + max_rise * elapsed.count());
  advice_.weight = static_cast<int>(std::lround(weight_));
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
