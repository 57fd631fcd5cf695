#include "trackers/registry.hpp"

#include <array>

namespace foreload {

const Registry<Tracker>& trackers() {
  static constexpr auto entries = std::to_array<Registry<Tracker>::Entry>({
      {"ema", make_ema},
      {"sma", make_sma},
      {"spline", make_spline},
      {"none", make_none},
  });
  static constexpr Registry<Tracker> registry("tracker", entries);
  return registry;
}

}  // namespace foreload
