#include "trackers/capacity/running_out.hpp"

#include <algorithm>

#include "trackers/capacity/emergency_drops.hpp"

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

PeakDistribution peak_towards(Limit limit, std::string_view predictor, Means extremes,
                              const ForecastRequest& request) {
  for (double& value : extremes) value *= limit.sign();
  undo_emergency_drops(extremes, limit.sign() * limit.value, request.step);
  return {predictor, extremes, request};
}

RunningOut RunningOut::of(const PeakDistribution& peak, Limit limit, double present,
                          Seconds spacing) {
  const ForecastRequest& request = peak.request();
  RunningOut result{.start = request.end, .step = request.step};
  const double capacity = limit.sign() * limit.value;
  result.shortfall = std::max(0.0, peak.quantile(chance_of_lasting) - capacity);
  if (limit.is_reached_by(present)) {
    result.already = true;
    result.median = result.earliest = result.latest = request.end;
    return result;
  }

  const std::vector<float>& chances = result.chances = peak.chances(capacity);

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
