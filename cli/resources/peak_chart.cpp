#include "cli/resources/peak_chart.hpp"

namespace foreload {

Chart peak_chart(const Resource& resource, const PeakHistory& forecast_from,
                 const ForecastOptions& options) {
  constexpr std::size_t leads_drawn = 60;
  constexpr std::size_t min_past_drawn = 100;
  const Timeline& timeline = resource.history.timeline;
  const auto time_of = [&](double steps) { return timeline.now + steps * timeline.step.count(); };
  const Limit limit = resource.limit.value_or(Limit{HUGE_VAL});
  Chart chart{.title = resource.name.title,
              .label = "",
              .note = "",
              .limit = limit.value,
              .unit = resource.unit};

  const ForecastRequest request = forecast_from.request(options);
  const Means& past = resource.history.extremes;
  const auto first = std::ranges::find_if(past, [](double high) { return !std::isnan(high); });
  const auto drawn = static_cast<std::ptrdiff_t>(2 * std::max(request.steps, min_past_drawn));
  for (auto each = past.end() - std::min(past.end() - first, drawn); each != past.end(); ++each)
    chart.rows.push_back(
        {.time = time_of(static_cast<double>(each + 1 - past.end())), .line = *each});

  const PeakDistribution peak =
      peak_towards(limit, options.predictor, forecast_from.extremes, request);
  const std::size_t steps = peak.request().steps;
  const std::array shares{0.5, (1 - options.level) / 2, (1 + options.level) / 2};
  std::array highest{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (std::size_t i = 0, count = std::min(leads_drawn, steps); i < count; ++i) {
    const std::size_t lead = 1 + i * (steps - 1) / std::max<std::size_t>(count - 1, 1);
    for (std::size_t k = 0; k < shares.size(); ++k)
      highest.at(k) = std::max(highest.at(k), peak.quantile(shares.at(k), lead));
    const auto shown = [&](double value) { return resource.range.clamp(limit.sign() * value); };
    const auto [lower, upper] = std::minmax({shown(highest[1]), shown(highest[2])});
    chart.rows.push_back(
        {time_of(static_cast<double>(lead)), NAN, NAN, shown(highest[0]), lower, upper});
  }
  return chart;
}

Charts peak_charts(std::string title, std::size_t count, std::function<Chart(std::size_t)> draw) {
  return {.title = std::move(title),
          .count = count,
          .draw = std::move(draw),
          .line = "each step's peak",
          .forecast = "the peak by then"};
}

}  // namespace foreload
