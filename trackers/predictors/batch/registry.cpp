#include "trackers/predictors/batch/registry.hpp"

#include <array>

namespace foreload {

const BatchRegistry& batch_predictors() {
  static constexpr auto entries = std::to_array<BatchRegistry::Entry>({
      {"auto", make_batch_auto},
      {"hold", make_batch_hold},
      {"yesterday", make_yesterday},
      {"lpp", make_lpp},
      {"es", make_es},
      {"holt-winters", make_holt_winters},
      {"arima", make_batch_arima},
      {"sarima", make_sarima},
      {"arma", make_arma},
      {"varma", make_varma},
      {"lstm", make_lstm},
  });
  static constexpr BatchRegistry registry("predictor", entries);
  return registry;
}

}  // namespace foreload
