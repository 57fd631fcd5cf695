#pragma once

#include <cstdint>
#include <vector>

#include "trackers/predictors/batch/auto/features.hpp"
#include "trackers/training/generator.hpp"

namespace foreload::training {

/// The coming steps of each example that training looks at: so many values, and then peaks.
constexpr Index values_per_example = 12;
constexpr Index peaks_per_example = 6;
constexpr Index steps_per_example = values_per_example + peaks_per_example;

/// The network's inputs for one generated series, and what then happened.
struct Example {
  Eigen::VectorXf series_input;
  batch_auto::StepInputs steps{steps_per_example};
  batch_auto::Array outcomes{steps_per_example};
};

/// The same seed gives the same example.
Example make_example(std::uint64_t seed);

}  // namespace foreload::training
