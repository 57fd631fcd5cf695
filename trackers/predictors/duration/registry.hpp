#pragma once

#include "core/text/registry.hpp"
#include "trackers/predictors/duration/predictor.hpp"

namespace foreload {

using DurationRegistry = Registry<DurationPredictor>;

const DurationRegistry& duration_predictors();

// The factories. Each is defined beside its model's formula.
std::unique_ptr<DurationPredictor> make_duration_auto(Spec& spec);
std::unique_ptr<DurationPredictor> make_pattern(Spec& spec);
std::unique_ptr<DurationPredictor> make_mean(Spec& spec);
std::unique_ptr<DurationPredictor> make_last(Spec& spec);

}  // namespace foreload
