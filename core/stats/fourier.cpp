#include "core/stats/fourier.hpp"

#include <algorithm>
#include <complex>
#include <unsupported/Eigen/FFT>

namespace foreload {
namespace {

std::vector<double> transform(std::span<const double> values, auto part) {
  std::vector<std::complex<double>> spectrum(values.size());
  Eigen::FFT<double>().fwd(spectrum.data(), values.data(), std::ssize(values));
  std::vector<double> parts(values.size());
  std::ranges::transform(spectrum, parts.begin(), part);
  return parts;
}

}  // namespace

std::vector<double> power_spectrum(std::span<const double> values) {
  return transform(values, [](std::complex<double> amplitude) { return std::norm(amplitude); });
}

std::vector<double> cosine_transform(std::span<const double> values) {
  return transform(values, [](std::complex<double> amplitude) { return amplitude.real(); });
}

}  // namespace foreload
