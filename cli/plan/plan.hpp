#pragma once

#include "cli/plan/time_to_limit.hpp"

namespace foreload {

/// A series that can run out, and the limit at which it does.
struct FiniteResource {
  Trace trace;
  Limit limit;
  std::string title{};  ///< a shorter name for people; empty if it has none
};

/// Resources, ranked by when they run out.
struct Plan {
  struct Entry {
    FiniteResource resource;
    PlanRow row{};
  };

  /// Without a `step` it takes the samples' own spacing, or a longer step if the horizon needs one.
  /// It works on every processor, and calls `on_done` for each resource, one call at a time.
  /// Throws Error.
  static Plan of(std::vector<FiniteResource> resources, std::optional<Seconds> step,
                 const ForecastOptions& options, std::shared_ptr<const Zone> zone,
                 const std::function<void()>& on_done);

  [[nodiscard]] std::vector<PlanRow> rows() const;

  std::vector<Entry> entries;  ///< the most urgent first
  ForecastOptions options;
  Timeline timeline;
};

}  // namespace foreload
