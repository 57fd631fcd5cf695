#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/signals/signal.hpp"

namespace foreload {

/// A query's answer, with its points apart. They are nearly all of it, and a JSON library takes ten
/// times their size and most of a command's time to read them.
struct ExtractedSamples {
  /// Each "values" array holds only its place in `series`.
  std::string json;
  std::vector<std::vector<Sample>> series;
};

/// Throws Error for a point that is not a time and a value. Other faults are left in the JSON.
ExtractedSamples extract_samples(std::string_view json);

}  // namespace foreload
