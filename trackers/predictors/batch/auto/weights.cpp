#include <bit>
#include <cstdint>

#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {
namespace {

/// The build makes this list from `weights.bin`, which `./dev train` makes.
constexpr std::uint32_t weight_bits[] = {
#include "weights.inc"
};

/// They are used where they lie, so they take no memory until a forecast needs them.
constexpr auto weights = std::bit_cast<std::array<float, std::size(weight_bits)>>(weight_bits);

}  // namespace

MixingNetwork MixingNetwork::trained() {
  if (std::ssize(weights) != parameter_count())
    throw std::logic_error("the built-in weights are for another network; run ./dev train");
  return MixingNetwork(weights.data());
}

}  // namespace foreload::batch_auto
