#pragma once

#include <deque>

#include "collectors/query/inventory.hpp"

namespace foreload {

/// A fleet's live resources, for work that needs their five-minute means and not their limits.
class FleetMeans {
 public:
  /// Takes a resource's means, oldest first and without their gaps. A ratio is of its present size.
  using Use = std::function<void(const LiveResource&, std::span<const Sample> means)>;

  /// It reads whole slots, up to the query's end.
  FleetMeans(const RemoteQuery& server, std::string matchers, const Log& log, LeftOut& left_out);

  /// Finds the resources of this kind, and returns them. Ask for levels first. Throws Error.
  std::span<const LiveResource> find(ExportedResource kind);

  /// Of the last slot, in Unix seconds.
  [[nodiscard]] double end() const { return range_.end; }

  /// Reads all that were found, on several threads. Throws Error.
  void read(const Use& use);

 private:
  void read_batch(std::span<const LiveResource> batch, const LiveResources& all,
                  const Use& use) const;

  SteppedRange range_;
  std::string matchers_;
  FleetInventory inventory_;
  std::deque<ExportedResource> kinds_;
  std::deque<LiveResources> found_;
};

}  // namespace foreload
