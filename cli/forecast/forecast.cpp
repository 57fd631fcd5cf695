#include "cli/forecast/forecast.hpp"

#include "cli/report/amounts.hpp"
#include "cli/report/report.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"
#include "trackers/capacity/peak_distribution.hpp"
#include "trackers/predictors/batch/curve.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

/// A chart shows at least so many past steps, and so many horizons of them.
constexpr std::size_t min_drawn = 100;
constexpr std::size_t horizons_drawn = 7;

constexpr std::size_t min_values = 12;

/// Of all series and steps together. They take 480 MB.
constexpr std::size_t max_forecasts = 20'000'000;

std::size_t values_in(std::span<const double> means, std::size_t last) {
  return static_cast<std::size_t>(std::ranges::count_if(
      means.last(std::min(last, means.size())), [](double mean) { return !std::isnan(mean); }));
}

}  // namespace

GridForecast::GridForecast(Grid grid, ForecastOptions options)
    : grid_(std::move(grid)), options_(std::move(options)) {
  const ForecastRequest request = grid_.request(options_.horizon.steps(grid_.step), options_.level);
  if (request.steps * grid_.series.size() > max_forecasts) {
    throw Error(
        "{} steps of {} series are over the limit of {} forecasts; give a shorter "
        "--horizon, a longer --step or a --column",
        request.steps, grid_.series.size(), max_forecasts);
  }
  curves_ = forecast_curves(options_.predictor, grid_.series, request);
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    const Range range = grid_.ranges[i];
    for (Estimate& each : curves_[i])
      each = {range.clamp(each.value), range.clamp(each.lower), range.clamp(each.upper)};
  }
}

std::string GridForecast::peak_in_words(std::size_t series) const {
  const ForecastRequest request = grid_.request(curves_[series].size(), options_.level);
  const PeakDistribution peak(options_.predictor, grid_.series[series], request);
  if (peak.request().steps < request.steps) return "has too little history to forecast its peak";
  const auto amount = [&](double share) {
    return amount_of(grid_.ranges[series].clamp(peak.quantile(share)), grid_.units[series]);
  };
  const double holds = (1 + options_.level) / 2;
  return fmt::format("peaks at about {} within {}, and stays under {} with a chance of {}",
                     amount(0.5), options_.horizon.in_words(), amount(holds),
                     percent(holds, holds > 0.97 ? 1 : 0));
}

void GridForecast::write_csv(const Output& output) const {
  CsvWriter csv("timestamp,series,forecast,lower,upper", output);
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    std::size_t step = grid_.steps();
    for (const auto& [value, lower, upper] : curves_[i])
      csv.number(grid_.time_of(step++)).text(grid_.names[i]).row({value, lower, upper});
  }
  csv.flush();
}

std::string GridForecast::html(std::span<const LimitNote> notes) const {
  const auto draw = [&](std::size_t i) {
    const Curve& curve = curves_[i];
    Chart chart{.title = grid_.names[i],
                .label = "",
                .note = notes.empty() ? "" : notes[i].words,
                .caption = fmt::format("It {}.", peak_in_words(i)),
                .limit = notes.empty() ? NAN : notes[i].limit,
                .unit = grid_.units[i]};
    const std::string basis =
        batch_predictors()
            .make(options_.predictor)
            ->basis(grid_.series[i], grid_.request(curve.size(), options_.level));
    if (!basis.empty()) chart.caption += fmt::format(" The forecast is {}.", basis);
    const std::size_t drawn =
        std::min(grid_.steps(), std::max(min_drawn, horizons_drawn * curve.size()));
    std::size_t step = grid_.steps() - drawn;
    for (; step < grid_.steps(); ++step)
      chart.rows.push_back({.time = grid_.time_of(step), .line = grid_.series[i][step]});
    for (const auto& [value, lower, upper] : curve)
      chart.rows.push_back({grid_.time_of(step++), NAN, NAN, value, lower, upper});
    return chart;
  };
  const Report report{"forecast", fmt::format("{}: {}, steps of {}, {} bounds", grid_.file,
                                              counted(curves_.size(), "series"),
                                              format_step(grid_.step), percent(options_.level))};
  return report.html(
      {.title = fmt::format("The next {}, by {}", options_.horizon.in_words(), options_.predictor),
       .count = curves_.size(),
       .draw = draw,
       .line = "mean"},
      grid_.zone ? *grid_.zone : Zone("UTC"));
}

std::vector<Provider> GridForecast::providers(const Log& log) const {
  const std::size_t lately = std::max<std::size_t>(min_values, grid_.steps() / 10);
  std::size_t fullest = 0;
  for (const Means& means : grid_.series)
    fullest = std::max(fullest, values_in(means, means.size()));
  std::vector<Provider> providers;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    const Means& means = grid_.series[i];
    if (values_in(means, lately) == 0) {
      log(Severity::warning,
          fmt::format("{} has had no value for {}; leaving it out", quote(grid_.names[i]),
                      format_step(static_cast<double>(lately) * grid_.step)));
      continue;
    }
    if (2 * values_in(means, means.size()) < fullest) {
      log(Severity::warning,
          fmt::format("{} has under half as many values as another; if those are "
                      "failures, its rank flatters it",
                      quote(grid_.names[i])));
    }
    providers.push_back({grid_.names[i], grid_.end, means, curves_[i]});
  }
  if (providers.empty()) throw Error("{} has no recent value", grid_.file);
  return providers;
}

void GridForecast::warn_of_thin_history(const Log& log) const {
  const std::size_t remembered =
      std::max(min_drawn, ForecastRequest{grid_.step}.steps_in(std::chrono::weeks(5)));
  std::vector<std::string_view> thin;
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    if (values_in(grid_.series[i], remembered) < min_values) thin.emplace_back(grid_.names[i]);
  }
  if (thin.empty()) return;
  log(Severity::warning,
      fmt::format("{}: do not trust the bounds of {}, with under {} recent values", grid_.file,
                  list_of(thin), min_values));
}

void write_csv(std::span<const Rank> ranks, const Output& output) {
  CsvWriter csv("rank,series,forecast,lower,upper,verdict", output);
  double place = 0;
  for (const Rank& each : ranks) {
    csv.number(++place).text(each.name).number(each.mean.value).number(each.mean.lower);
    csv.number(each.mean.upper).text(name_of(each.verdict)).row({});
  }
  csv.flush();
}

}  // namespace foreload
