#include "trackers/capacity/peak_distribution.hpp"

#include <algorithm>

#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// With less history, hours are too few to show anything.
constexpr Seconds min_history_in_hours = 12h;

/// The first day is forecast from this much, which has two of each weekly job.
constexpr Seconds recent_history = std::chrono::days(15);

/// The highest value of each hour, counted back from the end.
Means hourly_highs(const Means& highs, double steps_in_hour) {
  const auto hours_ago = [&](std::size_t index) {
    return static_cast<std::size_t>((static_cast<double>(highs.size() - index) - 0.5) /
                                    steps_in_hour);
  };
  Means hourly(hours_ago(0) + 1, NAN);
  for (std::size_t i = 0; i < highs.size(); ++i) {
    double& high = hourly[hourly.size() - 1 - hours_ago(i)];
    high = std::fmax(high, highs[i]);
  }
  return hourly;
}

bool is_value(double high) {
  return !std::isnan(high);
}

struct Knot {
  std::size_t step = 0;
  double chance = 0;
};

/// Appends `high`, after knots at the steps before it where the chance climbs. Those only place the
/// climb in time, so none exceeds `high`. The further ahead, the coarser they are.
// NOLINTNEXTLINE(misc-no-recursion): it halves the span
void add_knots(std::vector<Knot>& knots, Knot high, const PeakForecast& forecast, double limit) {
  constexpr double min_rise = 0.03;
  constexpr std::size_t parts_of_a_lead = 100;
  const Knot low = knots.back();
  if (high.chance - low.chance <= min_rise ||
      high.step - low.step <= 1 + low.step / parts_of_a_lead) {
    knots.push_back(high);
    return;
  }
  const std::size_t middle = (low.step + high.step) / 2;
  add_knots(knots, {middle, std::clamp(forecast.chance(limit, middle), low.chance, high.chance)},
            forecast, limit);
  add_knots(knots, high, forecast, limit);
}

}  // namespace

PeakDistribution::PeakDistribution(std::string_view predictor, const Means& highs,
                                   ForecastRequest request) {
  const auto model = batch_predictors().make(predictor);
  const auto history =
      static_cast<std::size_t>(highs.end() - std::ranges::find_if(highs, is_value));
  const std::size_t steps = request.steps = std::min(request.steps, max_lead_per_history * history);
  request_ = request;
  const std::size_t day = request.steps_in(24h);
  if (request.step >= 1h || steps <= day || history < request.steps_in(min_history_in_hours)) {
    stretches_.push_back({model->forecast_peak(highs, request), 1, 0, steps - 1});
    return;
  }

  const auto newest = std::find_if(highs.rbegin(), highs.rend(), is_value).base();
  const std::ptrdiff_t recent =
      std::min(newest - highs.begin(), std::lround(recent_history / request.step));
  auto in_steps = model->forecast_peak({newest - recent, highs.end()}, request);

  const double ratio = 1h / request.step;
  request.step = 1h;
  request.steps = static_cast<std::size_t>(std::ceil(static_cast<double>(steps) / ratio)) + 1;
  auto in_hours = model->forecast_peak(hourly_highs(highs, ratio), request);

  // A surge that began or ended within the last hour does not show in hours yet.
  const double next_day = in_hours->quantile(0.5, 23);
  const bool agree =
      next_day >= in_steps->quantile(0.1, day - 1) && next_day <= in_steps->quantile(0.9, day - 1);
  stretches_.push_back({std::move(in_steps), 1, 0, (agree ? day : steps) - 1});
  if (agree) stretches_.push_back({std::move(in_hours), ratio, day, steps - 1});
}

std::vector<std::size_t> PeakDistribution::Stretch::knots(std::size_t until) const {
  const auto own = [&](std::size_t step) {
    return static_cast<std::size_t>((static_cast<double>(step) + 0.5) / ratio);
  };
  std::vector<std::size_t> steps;
  for (std::size_t step = own(first); step < own(until); step = 2 * step + 1) steps.push_back(step);
  steps.push_back(own(until));
  return steps;
}

std::vector<float> PeakDistribution::chances(double limit) const {
  std::vector<float> chances;
  chances.reserve(request_.steps);
  double chance = 0;
  for (const Stretch& stretch : stretches_) {
    std::vector<Knot> knots;
    for (const std::size_t step : stretch.knots(stretch.last)) {
      chance = std::max(chance, stretch.forecast->chance(limit, step));
      if (knots.empty()) {
        knots.push_back({step, chance});
      } else {
        add_knots(knots, {step, chance}, *stretch.forecast, limit);
      }
    }
    for (const Knot& knot : knots) {
      const auto end = std::min(
          stretch.last + 1, static_cast<std::size_t>(
                                std::lround(static_cast<double>(knot.step + 1) * stretch.ratio)));
      const double from = chances.empty() ? 0 : chances.back();
      const std::size_t count = end - std::min(end, chances.size());
      for (std::size_t i = 1; i <= count; ++i) {
        chances.push_back(static_cast<float>(
            std::lerp(from, knot.chance, static_cast<double>(i) / static_cast<double>(count))));
      }
    }
    chances.resize(stretch.last + 1, static_cast<float>(chance));
  }
  return chances;
}

// Each knot's chance counts towards the highest, so each knot's quantile does.
double PeakDistribution::quantile(double share, std::size_t steps) const {
  double highest = -HUGE_VAL;
  for (const Stretch& stretch : stretches_) {
    if (stretch.first >= steps) break;
    for (const std::size_t step : stretch.knots(std::min(stretch.last, steps - 1)))
      highest = std::max(highest, stretch.forecast->quantile(share, step));
  }
  return highest;
}

}  // namespace foreload
