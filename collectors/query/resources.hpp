#pragma once

#include "core/signals/descriptor.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Something that node_exporter or the kubelet reports, and that can run out. `plan` and the
/// agent's queries take their PromQL from here.
struct ExportedResource {
  std::string_view name;
  std::string_view noun;  ///< for people; empty if its labels say enough
  Unit unit;
  SignalKind kind;
  /// A level's metric of what is free. For a load, PromQL for the share that is in use.
  std::string_view metric;
  std::string_view capacity{};  ///< a level's, as PromQL in which `NOW(metric)` is a newest value

  /// A level's free part, through `min_over_time` or another such function.
  [[nodiscard]] std::string free_query(std::string_view function, Duration window,
                                       Duration offset = {}) const;

  /// A level's newest capacity within the window. What cannot fill has none.
  [[nodiscard]] std::string capacity_query(Duration window) const;

  /// The share of the capacity that is in use. A level's is the highest of each step.
  [[nodiscard]] std::string share_query(Duration step) const;
};

std::span<const ExportedResource> exported_resources();

/// Throws Error for an unknown name.
const ExportedResource& find_resource(std::string_view name);

}  // namespace foreload
