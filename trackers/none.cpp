#include "trackers/registry.hpp"
#include "trackers/weighted_window.hpp"

namespace foreload {

/// `none`: the samples themselves.
std::unique_ptr<Tracker> make_none(Spec& /*spec*/) {
  return std::make_unique<WeightedWindow>(std::vector{1.0});
}

}  // namespace foreload
