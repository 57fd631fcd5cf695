#pragma once

#include "core/text/registry.hpp"
#include "trackers/predictors/online/predictor.hpp"

namespace foreload {

using OnlineRegistry = Registry<OnlinePredictor, HorizonSteps>;

const OnlineRegistry& online_predictors();

// The factories. Each is defined beside its model's formula.
std::unique_ptr<OnlinePredictor> make_auto(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_hold(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_linear(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_tar(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_ewma(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_lr(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_ar(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_arima(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_promql_linear(Spec& spec, HorizonSteps horizons);

}  // namespace foreload
