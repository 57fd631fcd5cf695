#include "trackers/predictors/online/registry.hpp"

#include <array>

namespace foreload {

const OnlineRegistry& online_predictors() {
  static constexpr auto entries = std::to_array<OnlineRegistry::Entry>({
      {"auto", make_auto},
      {"hold", make_hold},
      {"linear", make_linear},
      {"tar", make_tar},
      {"ewma", make_ewma},
      {"lr", make_lr},
      {"ar", make_ar},
      {"arima", make_arima},
      {"promql-linear", make_promql_linear},
  });
  static constexpr OnlineRegistry registry("predictor", entries);
  return registry;
}

}  // namespace foreload
