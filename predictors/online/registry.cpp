#include "predictors/online/registry.hpp"

#include <array>

namespace foreload {

const OnlineRegistry& online_predictors() {
  static constexpr auto entries = std::to_array<OnlineRegistry::Entry>({
      {"hold", make_hold},
      {"linear", make_linear},
      {"tar", make_tar},
  });
  static constexpr OnlineRegistry registry("predictor", entries);
  return registry;
}

}  // namespace foreload
