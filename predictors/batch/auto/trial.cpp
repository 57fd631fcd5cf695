#include "predictors/batch/auto/trial.hpp"

#include <limits>

#include "predictors/batch/auto/vote.hpp"
#include "stats/summary.hpp"

namespace foreload::batch_auto {
namespace {

/// Limits on the work: origins, forecasts from each, and values behind each expert's level.
constexpr std::size_t most_replays = 48;
constexpr std::size_t leads_per_replay = 8;
constexpr std::size_t samples_per_level = 24;

/// Each replay counts this much less than the next newer one.
constexpr double record_fade = 0.95;
constexpr double form_fade = 0.4;

/// Errors are padded by this share of the experts' mean, lest a lucky zero decide everything.
constexpr double record_padding = 0.1;
constexpr double form_padding = 0.01;

/// One step ahead, `hold` starts with this many flawless replays, which settles ties.
constexpr double head_start = 1;

constexpr double tiny = std::numeric_limits<double>::min();

}  // namespace

Trial::Trial(const Panel& panel, std::size_t nearest, std::size_t reach)
    : record_(panel.size()), latest_errors_(panel.size()) {
  const std::size_t history = panel.means().size();
  const std::size_t stride = std::max<std::size_t>(reach / 2, 1);
  const std::size_t first_origin = std::clamp<std::size_t>(history / 4, 1, reach);

  double evidence = head_start / static_cast<double>(reach);
  record_[Panel::hold] = evidence * std::log(record_padding);
  for (std::size_t back = reach; back + first_origin <= history && replays_ < most_replays;
       back += stride) {
    const PerExpert errors = replay(panel, history - back, nearest, reach);
    if (errors.empty()) continue;
    const auto age = static_cast<double>(replays_++);
    const double mean_error = mean_of(errors);
    if (mean_error == 0) continue;

    const double record_weight = std::pow(record_fade, age);
    const double form_weight = std::pow(form_fade, age);
    evidence += record_weight;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      record_[i] += record_weight * std::log(errors[i] / mean_error + record_padding);
      latest_errors_[i] += form_weight * errors[i];
    }
  }
  for (double& cost : record_) cost /= evidence;
}

PerExpert Trial::replay(const Panel& panel, std::size_t origin, std::size_t nearest,
                        std::size_t reach) {
  // Each replay samples other leads than the last.
  const std::size_t stride = (reach - nearest) / leads_per_replay + 1;
  std::vector<std::size_t> aheads;
  for (std::size_t early = replays_ % stride; early <= reach - nearest; early += stride) {
    const std::size_t ahead = reach - 1 - early;
    if (!std::isnan(panel.means()[origin + ahead])) aheads.push_back(ahead);
  }
  if (aheads.empty()) return {};

  const Panel::View view = panel.view(origin, samples_per_level);
  PerExpert errors(panel.size());
  for (const std::size_t ahead : aheads) {
    const double outcome = outcomes_.emplace_back(panel.means()[origin + ahead]);
    forecasts_.resize(forecasts_.size() + panel.size());
    const auto row = std::span(forecasts_).last(panel.size());
    panel.forecast(view, ahead, row);
    for (std::size_t i = 0; i < errors.size(); ++i) errors[i] += std::abs(outcome - row[i]);
  }
  return errors;
}

PerExpert Trial::form() const {
  // Adding the best error makes this a veto more than a vote: it tells bad from good, and does
  // little to tell good from lucky.
  const double padding = std::ranges::min(latest_errors_) + form_padding * mean_of(latest_errors_);
  PerExpert form = latest_errors_;
  for (double& error : form) error = std::log(error + padding + tiny);
  return form;
}

std::vector<double> Trial::errors(std::span<const double> weights) const {
  std::vector<double> errors = outcomes_;
  for (std::size_t row = 0; row < errors.size(); ++row) {
    errors[row] -=
        vote(std::span(forecasts_).subspan(row * weights.size(), weights.size()), weights);
  }
  return errors;
}

}  // namespace foreload::batch_auto
