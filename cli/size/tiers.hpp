#pragma once

#include "collectors/query/inventory.hpp"

namespace foreload {

/// One resource of a fleet's present hosts, in groups.
struct Tiers {
  /// A host's links are one resource.
  struct Host {
    std::string name;
    std::vector<LiveResource> parts;

    /// NaN if no part's is known.
    [[nodiscard]] double size() const;
  };
  using Members = std::map<Labels, Host>;  ///< by their `host_names` labels

  /// Groups by the label `by`, or without one makes a group of each host. A host that lacks the
  /// label, or has missed its last scrapes, is left out. Throws Error if none has the label.
  static Tiers of(LiveResources live, const std::optional<std::string>& by, LeftOut& left_out);

  std::vector<std::string> key_names;
  std::vector<std::string> host_names;
  std::vector<std::string> group_names;
  std::map<Labels, Members> groups{};  ///< by their `group_names` labels
};

/// The values of these labels, with spaces between.
std::string values_of(const Labels& labels);

}  // namespace foreload
