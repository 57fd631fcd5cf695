#pragma once

#include <gmock/gmock.h>

#include <fstream>
#include <iterator>
#include <sstream>
#include <vector>

#include "core/text/error.hpp"

namespace foreload {

/// The numbers of this name from R; see fixtures/reference.R.
inline std::vector<double> from_r(std::string_view name) {
  std::ifstream file(FORELOAD_SOURCE "/tests/fixtures/reference.txt");
  for (std::string line, first; std::getline(file, line);) {
    std::istringstream words(line);
    if (words >> first && first == name) return {std::istream_iterator<double>(words), {}};
  }
  throw Error("no reference named {}", name);
}

inline auto agrees_with_r(std::string_view name, double tolerance) {
  return testing::Pointwise(testing::DoubleNear(tolerance), from_r(name));
}

}  // namespace foreload
