#pragma once

#include <array>
#include <bitset>

#include "collectors/cgroup/services.hpp"
#include "exporters/snapshot/anomaly_state.hpp"

namespace foreload {

/// Keeps what each service usually uses, so that it can say whose use has changed.
class ServiceWatch {
 public:
  enum Resource : std::uint8_t { cpu, memory, io, resource_count };
  using Resources = std::bitset<resource_count>;

  /// The resource that would explain an incident of this signal. Empty unless it is the node's own.
  static std::optional<Resource> resource_of(const Signal& signal);

  /// Takes a reading of all services. Their use of the `disturbed` resources is not learned as
  /// usual.
  void add(const ServiceUsages& usages, Instant time, Resources disturbed);

  /// Of the last reading.
  [[nodiscard]] std::optional<Instant> read_at() const { return read_at_; }

  /// The few services whose use has risen most by the last reading, or else fallen most.
  [[nodiscard]] std::vector<Cause> causes(Resource resource, bool of_rise) const;

 private:
  using Use = std::array<double, resource_count>;

  struct Service {
    ServiceUsage totals;
    Use use{NAN, NAN, NAN};
    Use usual{NAN, NAN, NAN};
    Instant seen_at{};
  };

  std::map<std::string, Service> services_;
  std::optional<Instant> read_at_;
};

}  // namespace foreload
