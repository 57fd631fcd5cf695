#pragma once

#include <optional>
#include <span>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// By the utilisation law, a resource's use is an idle part and a cost for each request. What lies
/// above that line, such as a backup, does not follow requests.
struct RequestCost {
  /// Use and requests, at the same steps. NaN is a gap in either.
  struct Observed {
    std::span<const double> use;
    std::span<const double> requests;
    double capacity = NAN;  ///< near it, use no longer shows the demand
    Seconds step{};
  };

  /// A release that changed the cost.
  struct Change {
    std::size_t step = 0;  ///< the first with the new cost
    double cost_before = 0;
  };

  /// Fits the last week, or the time since the cost last changed. Empty if requests were too few or
  /// too steady to tell their cost from the idle part.
  static std::optional<RequestCost> fit(const Observed& observed);

  /// The demand at each step, had there been `traffic` times the requests at today's cost.
  [[nodiscard]] Means demand(const Observed& observed, double traffic) const;

  double idle = 0;
  double per_request = 0;  ///< 0 if requests explain too little to scale it by
  double explained = 0;    ///< the share of the use's variance, without its outliers
  std::optional<Change> change{};
};

}  // namespace foreload
