#include "trackers/registry.hpp"
#include "trackers/weighted_window.hpp"

namespace foreload {

/// `sma:n=30`: the mean of the last `n` samples. Andreolini and Casolari (2006), equation 1.
std::unique_ptr<Tracker> make_sma(Spec& spec) {
  const auto n = spec.count("n", 1, Tracker::max_window).value_or(Tracker::default_window);
  return std::make_unique<WeightedWindow>(std::vector(n, 1 / static_cast<double>(n)));
}

}  // namespace foreload
