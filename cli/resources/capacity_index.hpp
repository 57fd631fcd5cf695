#pragma once

#include <map>

#include "core/signals/signal.hpp"

namespace foreload {

/// Pairs each series of a query with the capacity whose labels agree with its own.
class CapacityIndex {
 public:
  explicit CapacityIndex(const std::map<Labels, double>& capacities);

  /// If several agree, the one that shares the most labels counts. Throws Error unless that leaves
  /// just one value.
  double capacity_for(const Labels& labels);

 private:
  using Names = std::vector<std::string>;

  /// The capacities that have the same names of labels.
  struct Family {
    std::vector<std::pair<Labels, double>> members;
    /// For each choice of their labels that has been asked for. NaN marks a disagreement.
    std::map<Names, std::map<Labels, double>> by_shared;
  };

  std::map<Names, Family> families_;
};

}  // namespace foreload
