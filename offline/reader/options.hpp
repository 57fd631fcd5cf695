#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "runtime/log.hpp"
#include "text/duration.hpp"
#include "text/stamp.hpp"

namespace foreload {

enum class DecimalMark : std::uint8_t { point, comma };
enum class TimeUnit : std::uint8_t { seconds, milliseconds, microseconds, nanoseconds, excel };

/// What the user has said about a file. Whatever is empty is worked out from the file; where the
/// file leaves it open, the reader stops and names the flag.
struct ReadOptions {
  std::optional<std::string> column;
  std::optional<std::string> time_column;
  std::optional<std::string> encoding;
  std::optional<std::string> timezone;
  std::optional<DateOrder> date_order;
  std::optional<DecimalMark> decimal_mark;
  std::optional<TimeUnit> time_unit;
  std::optional<int> year;
  std::optional<Seconds> step;
  bool runs = false;  ///< each row is a run: its start, and its duration or its end

  /// Told of everything that the reader assumes or passes over.
  Log log = [](Severity, std::string_view) {};
};

}  // namespace foreload
