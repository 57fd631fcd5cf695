#include "config/config.hpp"

#include <algorithm>
#include <array>

#include "predictors/batch/registry.hpp"
#include "predictors/duration/registry.hpp"
#include "predictors/online/registry.hpp"
#include "signals/slot.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr Duration shortest_interval = 10ms;  // the kernel counts CPU time no finer
constexpr Duration longest_interval = 1min;
constexpr Duration longest_horizon = 24h * 30;
constexpr double lowest_level = 0.5;
constexpr double highest_level = 0.99;

/// Two horizons can round to the same steps, and would then be the same series.
void put_in_order(std::vector<std::size_t>& horizons) {
  std::ranges::sort(horizons);
  horizons.erase(std::unique(horizons.begin(), horizons.end()), horizons.end());
}

bool rounds_to_long(Duration ahead, Duration step) {
  return ahead >= shortest_long_horizon ||
         (ahead + step / 2) / step * step >= shortest_long_horizon;
}

}  // namespace

Models Config::models() const {
  Models models{trackers, predictors, {}, level};
  for (const Horizon& horizon : horizons) {
    if (!rounds_to_long(horizon.length(interval), interval))
      models.horizons.push_back(horizon.steps(interval));
  }
  if (models.horizons.empty()) models.horizons = {10};
  put_in_order(models.horizons);
  return models;
}

Models Config::models_every(Duration step) const {
  if (step == interval) return models();
  Models models{trackers, predictors, {}, level};
  for (const Horizon& horizon : horizons) {
    const Duration ahead = horizon.length(interval);
    if (ahead >= step && !rounds_to_long(ahead, step))
      models.horizons.push_back(static_cast<std::size_t>((ahead + step / 2) / step));
  }
  if (models.horizons.empty()) models.horizons = {1};
  put_in_order(models.horizons);
  return models;
}

LongModels Config::long_models() const {
  LongModels models{batch_predictors, {}, level};
  for (const Horizon& horizon : horizons) {
    const Duration ahead = horizon.length(interval);
    if (ahead > longest_horizon) {
      throw Error("a horizon of {} is too far for the agent; choose one up to {}",
                  format_duration(ahead), format_duration(longest_horizon));
    }
    if (rounds_to_long(ahead, interval))
      models.horizons.push_back(static_cast<std::size_t>((ahead + slot_length / 2) / slot_length));
  }
  put_in_order(models.horizons);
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

std::string checked_batch_predictor(std::string_view spec) {
  (void)batch_predictors().make(spec);
  return std::string(trim(spec));
}

std::string checked_duration_predictor(std::string_view spec) {
  (void)duration_predictors().make(spec);
  return std::string(trim(spec));
}

}  // namespace foreload
