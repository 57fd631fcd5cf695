#include "predictors/batch/auto/follower.hpp"
#include "predictors/batch/registry.hpp"

namespace foreload {
namespace batch_auto {
namespace {

/// `auto`: each series is forecast from its own past, by a vote of simple forecasters that are
/// weighted by how they would lately have done. One that trails a neighbour then borrows from it.
///
/// Only medians and ratios of errors matter, so the unit, scale and sign of a series do not.
class Auto final : public BatchPredictor {
 public:
  [[nodiscard]] std::vector<Curve> forecast(std::span<const Means> window,
                                            const Question& question) const override {
    std::vector<Outlook> alone;
    alone.reserve(window.size());
    for (const Means& means : window) alone.push_back(forecast_alone(means, question));

    std::vector<Curve> curves;
    curves.reserve(window.size());
    for (const std::optional<Leader>& leader : find_leaders(window)) {
      const std::size_t column = curves.size();
      curves.push_back(leader ? follow(column, *leader, window, alone, question)
                              : alone[column].curve);
    }
    return curves;
  }
};

}  // namespace
}  // namespace batch_auto

std::unique_ptr<BatchPredictor> make_batch_auto(Spec& /*spec*/) {
  return std::make_unique<batch_auto::Auto>();
}

}  // namespace foreload
