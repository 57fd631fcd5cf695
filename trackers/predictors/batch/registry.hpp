#pragma once

#include "core/text/registry.hpp"
#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

using BatchRegistry = Registry<BatchPredictor>;

const BatchRegistry& batch_predictors();

// The factories. Each is defined beside its model's formula.
std::unique_ptr<BatchPredictor> make_batch_auto(Spec& spec);
std::unique_ptr<BatchPredictor> make_batch_hold(Spec& spec);
std::unique_ptr<BatchPredictor> make_yesterday(Spec& spec);
std::unique_ptr<BatchPredictor> make_lpp(Spec& spec);
std::unique_ptr<BatchPredictor> make_es(Spec& spec);
std::unique_ptr<BatchPredictor> make_holt_winters(Spec& spec);
std::unique_ptr<BatchPredictor> make_batch_arima(Spec& spec);
std::unique_ptr<BatchPredictor> make_sarima(Spec& spec);
std::unique_ptr<BatchPredictor> make_arma(Spec& spec);
std::unique_ptr<BatchPredictor> make_varma(Spec& spec);
std::unique_ptr<BatchPredictor> make_lstm(Spec& spec);

}  // namespace foreload
