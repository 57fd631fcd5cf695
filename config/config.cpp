#include "config/config.hpp"

#include <algorithm>
#include <array>

#include "predictors/online/registry.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr Duration shortest_interval = 10ms;  // the kernel counts CPU time no finer
constexpr Duration longest_interval = 1min;
constexpr Duration longest_horizon = 1h;
constexpr double lowest_level = 0.5;
constexpr double highest_level = 0.99;

}  // namespace

Models Config::models() const {
  Models models{trackers, predictors, {}, level};
  for (const Horizon& horizon : horizons) {
    const std::size_t steps = horizon.steps(interval);
    if (const Duration ahead = interval * static_cast<Duration::rep>(steps);
        ahead >= longest_horizon) {
      throw Error("a horizon of {} is too far for the agent; choose one under {}",
                  format_duration(ahead), format_duration(longest_horizon));
    }
    // Two horizons can round to the same steps, and would then be the same series.
    if (std::ranges::count(models.horizons, steps) == 0) models.horizons.push_back(steps);
  }
  std::ranges::sort(models.horizons);
  return models;
}

Duration parse_interval(std::string_view text) {
  const Duration interval = parse_duration(text);
  if (interval < shortest_interval || interval > longest_interval) {
    throw Error("{} is out of range; choose an interval from {} to {}", quote(text),
                format_duration(shortest_interval), format_duration(longest_interval));
  }
  return interval;
}

double checked_level(double level) {
  if (!(level >= lowest_level && level <= highest_level)) {
    throw Error("{} is out of range; choose a level from {} to {}, such as 0.9 for 90%", level,
                lowest_level, highest_level);
  }
  return level;
}

std::string checked_tracker(std::string_view spec) {
  (void)trackers().make(spec);
  return std::string(trim(spec));
}

std::string checked_predictor(std::string_view spec) {
  (void)online_predictors().make(spec, std::array<std::size_t, 1>{1});
  return std::string(trim(spec));
}

}  // namespace foreload
