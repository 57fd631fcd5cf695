#include "trackers/predictors/batch/group/group_predictor.hpp"

#include <algorithm>

#include "core/stats/gaps.hpp"
#include "trackers/predictors/batch/gapless.hpp"
#include "trackers/predictors/batch/group/selection.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_window = 4096;
constexpr std::size_t max_trials = 64;
constexpr std::size_t furthest_trial = 48;

/// One group, with each member's step `t` in row `t + delay - longest delay`.
struct Aligned {
  std::vector<std::size_t> delays;
  Panel panel;  ///< its last rows are known only for the delayed members
  std::size_t whole_rows = 0;

  Aligned(std::span<const Standardised> series, const Likeness& likeness,
          const std::vector<std::size_t>& members)
      : delays(likeness.delays(members)), panel{members.size(), {}} {
    const std::size_t longest = std::ranges::max(delays);
    const std::size_t steps = series.front().values.size();
    whole_rows = steps - longest;
    panel.cells.assign(steps * panel.width, NAN);
    for (std::size_t i = 0; i < members.size(); ++i) {
      for (std::size_t row = 0; row < whole_rows + delays[i]; ++row)
        panel.at(row, i) = series[members[i]].values[row + longest - delays[i]];
    }
  }

  /// Each member's next steps, from what was known when `origin` rows were whole.
  [[nodiscard]] std::vector<Means> run(const PanelModel& model, std::size_t origin,
                                       std::size_t steps) const {
    const std::size_t from = std::min(origin, model.memory());
    Panel future = panel.part(origin - from, origin);
    future.cells.resize((from + std::ranges::max(delays) + steps) * panel.width, NAN);
    for (std::size_t i = 0; i < panel.width; ++i) {
      for (std::size_t row = 0; row < delays[i]; ++row)
        future.at(from + row, i) = panel.at(origin + row, i);
    }
    model.extend(future, from);

    std::vector<Means> values(panel.width, Means(steps));
    for (std::size_t i = 0; i < panel.width; ++i) {
      for (std::size_t step = 0; step < steps; ++step)
        values[i][step] = future.at(from + delays[i] + step, i);
    }
    return values;
  }
};

/// Bounds come from trials that start in the held-out rows. Steps beyond those get the last's.
std::vector<Curve> with_bounds(const Aligned& group, const PanelModel& model,
                               std::size_t first_held_out, const ForecastRequest& request) {
  const std::size_t held_out = group.whole_rows - first_held_out;
  const std::size_t reach = std::min({request.steps, furthest_trial, (held_out + 1) / 2});
  std::vector<std::vector<Means>> errors(group.panel.width, std::vector<Means>(reach));
  for (std::size_t origin = first_held_out; origin + reach <= group.whole_rows;
       origin += 1 + held_out / max_trials) {
    const std::vector<Means> values = group.run(model, origin, reach);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (std::size_t step = 0; step < reach; ++step) {
        const double outcome = group.panel.at(origin + group.delays[i] + step, i);
        errors[i][step].push_back(outcome - values[i][step]);
      }
    }
  }

  std::vector<Curve> curves;
  for (const Means& values : group.run(model, group.whole_rows, request.steps)) {
    const std::vector<Means>& own = errors[curves.size()];
    Curve& curve = curves.emplace_back();
    for (std::size_t step = 0; step < reach; ++step) {
      const auto part = std::span(values).subspan(step, step + 1 < reach ? 1 : std::dynamic_extent);
      std::ranges::copy(with_bounds_from(part, own[step], request.level),
                        std::back_inserter(curve));
    }
  }
  return curves;
}

}  // namespace

GroupPredictor::GroupPredictor(Spec& spec)
    : max_members_(spec.count("series", 1, max_candidates).value_or(7)),
      threshold_(spec.number("threshold", 0, 100).value_or(1)) {}

std::vector<Curve> GroupPredictor::forecast(std::span<const Means> window,
                                            const ForecastRequest& request) const {
  if (window.front().size() < min_steps)
    return batch_predictors().make("hold")->forecast(window, request);
  std::vector<Curve> curves;
  for (std::size_t first = 0; first < window.size(); first += max_candidates) {
    const auto candidates = window.subspan(first, std::min(max_candidates, window.size() - first));
    std::ranges::move(forecast_candidates(candidates, request), std::back_inserter(curves));
  }
  return curves;
}

std::vector<Curve> GroupPredictor::forecast_candidates(std::span<const Means> window,
                                                       const ForecastRequest& request) const {
  std::vector<Standardised> series;
  series.reserve(window.size());
  for (const Means& means : window) {
    const Means whole = bridged(means);
    series.emplace_back(std::span(whole).last(std::min(whole.size(), max_window)));
  }
  const Likeness likeness(series);

  std::vector<Curve> curves(window.size());
  for (const auto& members : likeness.groups(max_members_, threshold_)) {
    const Aligned group(series, likeness, members);
    const Panel whole = group.panel.part(0, group.whole_rows);
    auto standard = with_bounds(group, *fit(whole), first_held_out(whole), request);
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Standardised& own = series[members[i]];
      const auto restored = [&](double value) { return own.mean + own.deviation * value; };
      for (Estimate& each : standard[i])
        each = {restored(each.value), restored(each.lower), restored(each.upper)};
      curves[members[i]] = std::move(standard[i]);
    }
  }
  return curves;
}

}  // namespace foreload
