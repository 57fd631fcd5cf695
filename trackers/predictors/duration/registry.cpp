#include "trackers/predictors/duration/registry.hpp"

#include <array>

namespace foreload {

const DurationRegistry& duration_predictors() {
  static constexpr auto entries = std::to_array<DurationRegistry::Entry>({
      {"auto", make_duration_auto},
      {"pattern", make_pattern},
      {"mean", make_mean},
      {"last", make_last},
  });
  static constexpr DurationRegistry registry("predictor", entries);
  return registry;
}

}  // namespace foreload
