#pragma once

#include <string>

#include "cli/reader/quantity.hpp"

namespace foreload {

/// What a series' numbers count.
struct SeriesUnit {
  /// The last word of a name that is a unit: `Used (GiB)`, `used_mb`, `Use%`.
  static SeriesUnit in_name(std::string_view name);

  Dimension dimension = Dimension::none;
  double size = 1;     ///< in base units: bytes, bits, seconds or percent
  std::string word{};  ///< as the name has it; empty if the cells have the unit
  bool per_second = false;

  [[nodiscard]] bool is_data() const {
    return dimension == Dimension::bytes || dimension == Dimension::bits;
  }
};

}  // namespace foreload
