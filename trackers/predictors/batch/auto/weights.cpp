#include <bit>
#include <cstdint>

#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {
namespace {

constexpr std::uint32_t value_bits[] = {
#include "value_weights.inc"
};
constexpr std::uint32_t peak_bits[] = {
#include "peak_weights.inc"
};

// They are used where they lie, so they take no memory until a forecast needs them.
constexpr auto of_values = std::bit_cast<std::array<float, std::size(value_bits)>>(value_bits);
constexpr auto of_peaks = std::bit_cast<std::array<float, std::size(peak_bits)>>(peak_bits);

}  // namespace

std::span<const float> value_weights() {
  return of_values;
}

std::span<const float> peak_weights() {
  return of_peaks;
}

}  // namespace foreload::batch_auto
