#pragma once

#include "collectors/query/inventory.hpp"

namespace foreload {

/// Reads the past of some resources of one kind, or of sums of them, in one query.
struct FleetHistory {
  /// As many resources as one query should have, all with about the same scrape interval.
  static std::vector<std::span<const LiveResource>> batches_of(std::vector<LiveResource>& resources,
                                                               const SteppedRange& range);

  /// Selects these resources, and with them few others. Each is a series by its key.
  static FleetHistory of(std::span<const LiveResource> batch, std::vector<std::string> key_names,
                         const std::string& matchers);

  // Each gives the series by their `sum_by` labels, or without those by their keys, and throws
  // Error.

  /// For each step, a level's highest sample, or the highest of a load's five-minute means.
  [[nodiscard]] std::map<Labels, std::vector<double>> highs(const SteppedRange& range) const;

  /// For each step, a load's mean. A level has its highest sample.
  [[nodiscard]] std::map<Labels, std::vector<double>> means(const SteppedRange& range) const;

  /// A load's newest five-minute mean.
  [[nodiscard]] std::map<Labels, double> present(const SteppedRange& range) const;

  const ExportedResource* kind = nullptr;
  std::vector<std::string> key_names;
  std::string matchers;
  Duration scrape_interval{};  ///< the longest
  std::vector<std::string> sum_by{};
  bool is_costly = false;  ///< the whole range is too much for one request
};

}  // namespace foreload
