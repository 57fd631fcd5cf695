#pragma once

#include <span>
#include <vector>

namespace foreload {

/// The squared size of the discrete Fourier transform, at every frequency from 0.
std::vector<double> power_spectrum(std::span<const double> values);

/// The real part of that transform. Of a power spectrum, it is the sum of products at every lag,
/// times the length.
std::vector<double> cosine_transform(std::span<const double> values);

}  // namespace foreload
