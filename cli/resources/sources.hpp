#pragma once

// Where `plan` and `size` get their resources. They are passed on one at a time and not kept, so
// that memory does not grow with a fleet.

#include "cli/resources/limit_units.hpp"
#include "cli/resources/resource.hpp"
#include "collectors/query/inventory.hpp"

namespace foreload {

/// How the user wants series to be read, and where they go. Any thread may call the functions.
struct ResourceRequest {
  std::optional<WrittenLimit> limit;
  std::optional<double> share;  ///< of each capacity that counts as full
  std::optional<SignalKind> kind;
  SignalKind default_kind = SignalKind::level;  ///< where neither the user nor the series says
  std::optional<Seconds> step;
  Seconds load_window = slot_length;
  Horizon horizon;
  std::shared_ptr<const Zone> zone;

  Log log;
  LeftOut* left_out = nullptr;
  std::function<void(std::size_t count)> expect{};  ///< so many more are coming
  std::function<void()> advance{};                  ///< one of those is done
  std::function<void(Resource)> take{};

  /// With no step in its history yet. `capacity` stands in for `limit`. Throws WrongUnit.
  [[nodiscard]] Resource describe(const Trace& trace, std::optional<double> capacity = {}) const;

  [[nodiscard]] PeakHistory::Measure measure_of(const Resource& resource) const {
    return {resource.kind, resource.limit, load_window};
  }
};

/// A user's query, and the one that gives its capacities if there is one.
struct QueryPair {
  RemoteQuery query;
  std::optional<std::string> capacities;
  std::optional<std::string> column;
  bool is_one_of_several = false;
};

// Each throws Error. A series that cannot be used is only left out.

void read_resources(std::span<const Trace> traces, const ResourceRequest& request);
void read_resources(const QueryPair& pair, const ResourceRequest& request);

/// What node_exporter and the kubelet report. Loads are full at 90% unless the request has a share.
void discover_resources(const SteppedRange& range, const std::string& matchers,
                        const ResourceRequest& request);

/// The most requests that are sent to a server at once.
constexpr std::size_t max_requests_at_once = 4;

ResourceName name_of(const Trace& trace);
ResourceName name_of(const LiveResource& live);
SeriesUnit series_unit_of(Unit unit);

}  // namespace foreload
