#include "dispatch/policy.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

constexpr Seconds warm_up{4};

/// A state is left only once the load is this far below where it begins.
constexpr double hysteresis = 0.05;

/// Points of weight a second. This damps the weight whatever the tracker and the interval are.
constexpr double max_change = 3;
constexpr double max_fall_in_a_surge = 8;

/// A surge is a run of samples this far above the forecast, and this long: two, at one a second.
/// Samples within the margin are noise, and weights that follow noise chase each other.
constexpr double surge_margin = 0.2;
constexpr Seconds min_surge{0.9};

/// The weight at full load. With none, the weight would be proportional to spare capacity, and at
/// 90% load a change of 1% would move it by a tenth: enough for equal nodes to chase each other.
constexpr double min_weight = 8;

double weight_for(double load) {
  return std::lerp(100, min_weight, std::min(load, 1.0));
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
  double sample = 0;
  for (const Resource& resource : resources) {
    const double most = resource.can_overload ? HUGE_VAL : harmless;
    const double expected = resource.forecast_beats_trend ? resource.forecast : resource.trend;
    forecast = std::max(forecast, std::min(expected, most));
    sample = std::max(sample, std::min(resource.sample, most));
    if (const double share = std::clamp(resource.trend, 0.0, most); share > load) {
      load = share;
      advice_.bottleneck = resource.signal;
    }
  }
  advice_.load = load;
  advice_.forecast = forecast;

  const bool surging = is_surging(sample - forecast, now);
  const double target = weight_for(surging ? sample - surge_margin : forecast);
  if (!known_since_) known_since_ = now;
  if (now - *known_since_ < warm_up) {
    advice_.state = LoadState::warming;
    advice_.weight = settings_.neutral_weight;
    weight_ = target;
    return advice_;
  }

  const double max_fall = surging ? max_fall_in_a_surge : max_change;
  weight_ = std::clamp(target, weight_ - max_fall * elapsed.count(),
                       weight_ + max_change * elapsed.count());
  advice_.weight = static_cast<int>(std::lround(weight_));
  advice_.state = state_at(load);
  const double excess = (forecast - settings_.shed_from) / (1 - settings_.shed_from);
  advice_.shed = settings_.most_shed * std::clamp(excess, 0.0, 1.0);
  return advice_;
}

bool Policy::is_surging(double above_forecast, Instant now) {
  if (above_forecast <= surge_margin) {
    surging_since_.reset();
    return false;
  }
  if (!surging_since_) surging_since_ = now;
  return now - *surging_since_ >= min_surge;
}

LoadState Policy::state_at(double load) const {
  const bool was_overloaded = advice_.state == LoadState::overloaded;
  const bool was_busy = was_overloaded || advice_.state == LoadState::busy;
  if (load >= settings_.overloaded - (was_overloaded ? hysteresis : 0))
    return LoadState::overloaded;
  return load >= settings_.busy - (was_busy ? hysteresis : 0) ? LoadState::busy : LoadState::ok;
}

}  // namespace foreload
