#pragma once

// The one table of what node_exporter and the kubelet report. The commands and the agent's queries
// all take their PromQL from here.

#include "core/signals/descriptor.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Which samples a resource's PromQL looks at.
struct QueryWindow {
  /// Five minutes, or long enough to hold two scrapes.
  static QueryWindow for_rates(Duration scrape_interval, Duration wanted = std::chrono::minutes(5));

  std::string matchers{};  ///< each with a comma after it
  Duration length = std::chrono::minutes(5);
  Duration offset{};
  bool only_newest = false;  ///< a level's newest sample, in place of its highest
  /// A series with fewer samples in the window has just begun or ended, and is left out there.
  long min_samples = 0;
};

struct ExportedResource {
  /// Series that cannot fill, and why.
  struct Exclusion {
    std::string_view reason;
    std::string_view promql;
  };

  /// A level's highest use within the window, or a load's mean. It has that time's own size.
  [[nodiscard]] std::string use_query(const QueryWindow& window) const;

  /// The newest capacity within the window, in the same unit. It is not above 0 if it is unknown.
  [[nodiscard]] std::string capacity_query(const QueryWindow& window) const;

  /// How many samples each series has in the window.
  [[nodiscard]] std::string samples_query(const QueryWindow& window) const;

  [[nodiscard]] std::string exclusion_query(const Exclusion& exclusion,
                                            const QueryWindow& window) const;

  /// For the agent: the share of the capacity that is in use, as one series through every rollout.
  [[nodiscard]] std::string share_query(Duration step) const;

  /// The labels that say which one it is: of the host or the claim, and of the part of that.
  [[nodiscard]] std::vector<std::string> identity() const;

  [[nodiscard]] bool is_volume() const { return metric.starts_with("kubelet_"); }

  std::string_view name;
  std::string_view noun;  ///< for people; empty if its labels say enough
  Unit unit;              ///< a ratio is counted in cores or in disks by the queries
  SignalKind kind;
  std::string_view part{};      ///< the label that tells those of one host apart
  std::string_view metric;      ///< that each has
  std::string_view matchers{};  ///< which leave out what is never wanted
  std::string_view use;
  std::string_view capacity;
  std::string_view no_capacity = "has no size";  ///< why one is left out if it has none
  std::array<Exclusion, 2> exclusions{};
};

std::span<const ExportedResource> exported_resources();

/// The rest of what the agent measures of its node.
std::span<const ExportedResource> resources_without_limits();

/// Throws Error for an unknown name.
const ExportedResource& find_resource(std::string_view name);

/// Whether a label can change while the resource stays the same, as at a rollout or a reboot.
bool is_volatile_label(std::string_view name, const ExportedResource& resource);

/// A bond's traffic is its members' once more.
constexpr std::string_view bond_pattern = "(bond|team).*";
bool is_bond(const Labels& labels);

}  // namespace foreload
