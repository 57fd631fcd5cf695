#pragma once

#include "cli/reader/series_unit.hpp"
#include "trackers/capacity/peak_history.hpp"

namespace foreload {

/// What a series is called in the reports.
struct ResourceName {
  std::string series;      ///< in full
  std::string title{};     ///< shorter, for people
  std::string host{};      ///< empty if it has none
  std::string resource{};  ///< such as `filesystem_used`
};

/// A series that `plan` or `size` looks ahead for, from a file, a query or a fleet.
struct Resource {
  ResourceName name;
  SeriesUnit unit;
  SignalKind kind = SignalKind::level;
  Range range;
  std::optional<Limit> limit;  ///< at which it counts as full
  double share = 1;            ///< the limit's, of the whole capacity
  PeakHistory history;
};

}  // namespace foreload
