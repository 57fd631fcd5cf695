#pragma once

#include "predictors/online/predictor.hpp"
#include "text/registry.hpp"

namespace foreload {

using OnlineRegistry = Registry<OnlinePredictor, HorizonSteps>;

const OnlineRegistry& online_predictors();

// The factories. Each is defined, and its formula given, in the file of its name.
std::unique_ptr<OnlinePredictor> make_hold(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_linear(Spec& spec, HorizonSteps horizons);
std::unique_ptr<OnlinePredictor> make_tar(Spec& spec, HorizonSteps horizons);

}  // namespace foreload
