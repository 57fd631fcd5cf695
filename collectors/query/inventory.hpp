#pragma once

#include <algorithm>

#include "collectors/query/left_out.hpp"
#include "collectors/query/resources.hpp"
#include "collectors/query/stepped_range.hpp"

namespace foreload {

/// Whether a series has ended, if its last sample is so much older than the newest of any.
constexpr bool has_ended(Seconds silence, Seconds spacing) {
  return silence > std::max<Seconds>(std::chrono::hours(6), 3 * spacing);
}

/// One disk, memory, CPU or link, however many series it has had.
struct LiveResource {
  /// Such as `web1:9100 /var inodes`.
  [[nodiscard]] std::string title() const;

  const ExportedResource* kind = nullptr;
  Labels key;             ///< the labels that all its series share, and no other resource's do
  Labels labels;          ///< of its newest series
  double capacity = NAN;  ///< the newest; NaN if it is unknown
  double present = NAN;   ///< a level's newest use
  Duration scrape_interval{};
  bool is_current = true;  ///< false if it has missed its last scrapes
};

/// The live resources of one kind.
struct LiveResources {
  std::vector<std::string> key_names;
  std::vector<LiveResource> found;  ///< in order of their keys
};

/// Finds which resources a fleet has now, from the last day alone.
class FleetInventory {
 public:
  FleetInventory(SteppedRange range, std::string matchers, LeftOut& left_out)
      : range_(std::move(range)), matchers_(std::move(matchers)), left_out_(left_out) {}

  /// What has ended or cannot fill is left out, and what is reported several times is found once.
  /// Ask for levels first, since their values show which labels only tell replicas apart. Throws
  /// Error.
  LiveResources find(const ExportedResource& kind);

 private:
  struct Sighting;
  using Sightings = std::map<Labels, Sighting>;

  Sightings sight(const ExportedResource& kind);
  void check_last_minutes(const ExportedResource& kind, const SteppedRange& day,
                          Sightings& sightings) const;
  std::vector<std::string> key_names(const ExportedResource& kind, const Sightings& sightings);
  void leave_out_excluded(const ExportedResource& kind, std::vector<LiveResource>& found);
  [[nodiscard]] std::set<Labels> gone_at_some_time(const ExportedResource& kind,
                                                   std::span<const std::string> key_names,
                                                   Duration scrape_interval) const;

  SteppedRange range_;
  std::string matchers_;
  LeftOut& left_out_;
  std::size_t newest_hour_ = 0;  ///< of any series so far
  std::set<std::string> replica_labels_;
};

}  // namespace foreload
