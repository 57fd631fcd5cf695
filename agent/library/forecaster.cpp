#include <algorithm>

#include "agent/library/prediction.hpp"
#include "config/config.hpp"
#include "core/text/error.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

Models models_of(const Forecaster::Options& options) {
  const auto out_of_range = [](std::size_t steps) {
    return steps < 1 || steps > Horizon::max_steps;
  };
  if (options.horizons.empty() || std::ranges::any_of(options.horizons, out_of_range)) {
    throw Error("give at least one horizon, each from 1 to {} steps", Horizon::max_steps);
  }
  return {{options.tracker}, {options.predictor}, options.horizons, checked_level(options.level)};
}

}  // namespace

struct Forecaster::Parts {
  std::vector<std::size_t> horizons;
  ModelSet models;
};

Forecaster::Forecaster() : Forecaster(Options{}) {}

Forecaster::Forecaster(const Options& options)
    : parts_(new Parts{options.horizons, ModelSet(models_of(options))}) {}

Forecaster::Forecaster(Forecaster&& other) noexcept = default;
Forecaster& Forecaster::operator=(Forecaster&& other) noexcept = default;
Forecaster::~Forecaster() = default;

void Forecaster::add(double value) {
  parts_->models.observe(value);
}

std::optional<Prediction> Forecaster::forecast(std::size_t horizon) const {
  const auto& [horizons, models] = *parts_;
  const auto index =
      static_cast<std::size_t>(std::ranges::find(horizons, horizon) - horizons.begin());
  if (index == horizons.size()) throw Error("{} is not among the horizons in the options", horizon);
  const auto trend = models.trends().front();
  return trend ? std::optional(to_prediction(*trend, models.forecasts()[index])) : std::nullopt;
}

}  // namespace foreload
