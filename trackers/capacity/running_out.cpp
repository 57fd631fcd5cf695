#include "trackers/capacity/running_out.hpp"

#include <algorithm>

#include "trackers/capacity/emergency_drops.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

double rounded_chance(float chance) {
  return std::round(1e3 * chance) / 1e3;
}

}  // namespace

std::optional<double> RunningOut::chance_by(double time) const {
  if (already) return 1;
  const double steps = std::max(1.0, std::ceil(Seconds(time - start) / step));
  if (steps <= static_cast<double>(chances.size()))
    return rounded_chance(chances[static_cast<std::size_t>(steps) - 1]);
  return std::isfinite(median) ? std::optional(rounded_chance(chances.back())) : std::nullopt;
}

RunningOut find_running_out(std::string_view spec, Means extremes, double present, Limit limit,
                            ForecastRequest request, Seconds spacing) {
  RunningOut result{.start = request.end, .step = request.step};
  if (limit.is_reached_by(present)) {
    result.already = true;
    result.median = result.earliest = result.latest = request.end;
    return result;
  }

  // A floor is a capacity of the series turned over.
  const double sign = limit.is_floor ? -1 : 1;
  for (double& value : extremes) value *= sign;
  undo_emergency_drops(extremes, sign * limit.value, request.step);

  const auto first = std::ranges::find_if(extremes, [](double x) { return !std::isnan(x); });
  const auto history = static_cast<std::size_t>(extremes.end() - first);
  request.steps = std::min(request.steps, RunningOut::max_lead_per_history * history);
  const PeakForecast peak =
      batch_predictors().make(spec)->forecast_peak(extremes, sign * limit.value, request);
  const std::vector<double>& chances = peak.chances;
  result.shortfall = std::max(0.0, peak.capacity_needed - sign * limit.value);
  result.chances.assign(chances.begin(), chances.end());

  // The sample that reaches the limit can be any of its step, so the middle one is named.
  const Seconds to_middle = std::max(Seconds(), request.step - spacing) / 2;
  const auto time_of_chance = [&](double chance) {
    const auto step = std::ranges::lower_bound(chances, chance) - chances.begin();
    if (step == std::ssize(chances)) return HUGE_VAL;
    return request.end + (static_cast<double>(step) * request.step + to_middle).count();
  };
  result.median = time_of_chance(0.5);
  result.earliest = time_of_chance((1 - request.level) / 2);
  result.latest = time_of_chance((1 + request.level) / 2);
  return result;
}

}  // namespace foreload
