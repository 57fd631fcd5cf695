#pragma once

#include <span>
#include <vector>

namespace foreload {

/// The hosts of a tier, by how much of one resource each has. NaN is an unknown size.
class Hosts {
 public:
  explicit Hosts(std::vector<double> sizes = {});

  [[nodiscard]] std::size_t count() const { return sizes_.size(); }

  /// With the largest `lost` gone. NaN if a size is unknown.
  [[nodiscard]] double capacity(std::size_t lost = 0) const;

  /// Of two that are equally common, the smaller.
  [[nodiscard]] double commonest_size() const;
  [[nodiscard]] bool are_alike() const;

  /// How many of the commonest size give `needed` with `lost` of them gone. A use that does not
  /// `move` to the other hosts, as idle memory does not, needs no spare.
  [[nodiscard]] double needed_for(double needed, std::size_t lost, bool moves) const;

  /// By how much the part of the use that follows traffic can be multiplied before it takes the
  /// share `target` of the hosts that are left. The `fixed` part of the lost hosts goes with them,
  /// and a time at which that alone is over the target is passed over. Both are by step.
  [[nodiscard]] double headroom(std::span<const double> following, std::span<const double> fixed,
                                double target, std::size_t lost) const;

 private:
  std::vector<double> sizes_;  ///< the smallest first; all are NaN if one is
};

}  // namespace foreload
