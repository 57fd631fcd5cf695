#pragma once

#include "cli/reader/input.hpp"
#include "core/runtime/log.hpp"
#include "core/text/error.hpp"
#include "trackers/capacity/running_out.hpp"

namespace foreload {

/// An Error for a limit whose unit does not suit a series.
class WrongUnit : public Error {
 public:
  using Error::Error;
};

/// `--capacity` or `--floor`, as the user gave it.
struct WrittenLimit {
  Limit limit;       ///< in base units: bytes, bits, seconds or percent
  std::string text;  ///< such as `500GiB`
  Dimension dimension = Dimension::none;

  /// Throws Error.
  static WrittenLimit parse(const std::string& text, bool is_floor);

  /// In the unit of this series, which its cells or its name tell. The log says what was assumed.
  /// Throws WrongUnit if the two units do not go together.
  [[nodiscard]] Limit for_series(const Trace& trace, const Log& log) const;
};

}  // namespace foreload
