#pragma once

#include <mutex>

#include "cli/report/report.hpp"
#include "cli/resources/resource.hpp"

namespace foreload {

/// Resources, ranked by when they run out.
struct Plan {
  struct Entry {
    ResourceName name;
    SeriesUnit unit;
    PlanRow row;
    double peak = NAN;  ///< of the last week
    double add = NAN;   ///< the capacity to add so that it lasts
    Seconds time_at_limit{};
    /// A load that reaches its limit on a schedule, and is not likely to at other times.
    bool is_routine = false;

    /// Sorts the most urgent first, and routine last.
    [[nodiscard]] auto rank() const {
      return std::tuple(is_routine, is_routine ? -time_at_limit : Seconds(), row.urgency(),
                        std::string_view(name.series));
    }
  };

  /// A resource whose history is kept for a chart.
  struct Drawn {
    Entry entry;
    Resource resource;
  };

  ForecastOptions options;
  std::vector<Entry> entries{};
  std::vector<Drawn> drawn{};  ///< the most urgent
  std::string source{};
  std::vector<std::string> left_out{};
};

/// The part of a resource's history that is forecast: all of it, but for a load's routine.
std::optional<PeakHistory> without_routine(const Resource& resource);

/// Forecasts resources as they come, and keeps little of each.
class Planner {
 public:
  explicit Planner(ForecastOptions options) : plan_{std::move(options)} {}

  /// The resource has a limit. Any thread may call this. Throws Error.
  void add(Resource resource);

  Plan finish() &&;

 private:
  std::mutex mutex_;
  Plan plan_;
};

}  // namespace foreload
