#pragma once

#include "cli/resources/sources.hpp"
#include "cli/size/sizing.hpp"

namespace foreload {

/// What to size in a server's node_exporter series.
struct FleetSizeRequest {
  SteppedRange range;
  std::string matchers;
  std::optional<std::string> by;        ///< the label of tiers; without one, each host is sized
  std::optional<std::string> requests;  ///< PromQL for the request rate
  bool of_means = false;                ///< a load's peak is that of the range's steps' means
};

/// Adds a group for each tier or host to the review. `reading` has the zone, the log and the
/// progress. Throws Error.
void size_fleet(const FleetSizeRequest& request, const ResourceRequest& reading,
                SizeReview& review);

}  // namespace foreload
