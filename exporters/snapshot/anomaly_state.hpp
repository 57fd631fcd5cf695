#pragma once

#include <string>
#include <vector>

#include "exporters/snapshot/long_forecast.hpp"
#include "trackers/anomaly/incidents.hpp"

namespace foreload {

/// A service whose use of a resource changed with an incident.
struct Cause {
  [[nodiscard]] std::string service() const { return cgroup.substr(cgroup.rfind('/') + 1); }

  std::string cgroup;
  std::string resource;  ///< `cpu` in cores, `memory` in bytes, or `io` in bytes a second
  double usual = 0;
  double value = 0;
};

struct ExplainedIncident : Incident {
  std::vector<Cause> causes{};  ///< the greatest change first
};

/// What is usual for one signal in the present slot, and when it has lately been unusual.
struct AnomalyState {
  [[nodiscard]] bool stands_for(double unix_time) const {
    return std::abs(slot_at(unix_time) - slot) <= LongForecast::max_age;
  }

  Slot slot = 0;
  UsualBand band;
  std::optional<double> score{};
  std::vector<ExplainedIncident> incidents{};  ///< of the last day, oldest first
};

}  // namespace foreload
