#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/runtime/log.hpp"
#include "core/text/duration.hpp"
#include "core/text/stamp.hpp"

namespace foreload {

enum class DecimalMark : std::uint8_t { point, comma };
enum class TimeUnit : std::uint8_t {
  seconds,
  milliseconds,
  microseconds,
  nanoseconds,
  excel,
  months,   ///< cells such as `2024-01` and `Jan-24`
  by_size,  ///< Unix time, in whichever unit each number's size shows
};

/// What the user has said about a file. Whatever is empty is worked out from the file; where the
/// file leaves it open, the reader stops and names the flag.
struct ReadOptions {
  std::optional<std::string> column;
  std::optional<std::string> time_column;
  std::vector<std::string> keys;  ///< the columns that tell series or jobs apart
  std::optional<std::string> sheet;
  std::optional<std::string> encoding;
  std::optional<std::string> timezone;
  std::optional<DateOrder> date_order;
  std::optional<DecimalMark> decimal_mark;
  std::optional<TimeUnit> time_unit;
  std::optional<int> year;
  std::optional<Seconds> step;
  std::optional<double> duration_unit;  ///< in seconds
  bool keep_repeats = false;            ///< rows of one time may be of one series
  bool runs = false;  ///< each row is a run: its start, and its duration or its end

  /// Told of everything that the reader assumes or passes over.
  Log log = [](Severity, std::string_view) {};
};

}  // namespace foreload
