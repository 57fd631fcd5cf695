#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

/// Removes the next word of `line` and returns it as a count. Throws Error if it is not one.
inline std::uint64_t take_count(std::string_view& line, std::size_t line_number) {
  const std::string_view word = take_word(line);
  if (const auto count = to_number<std::uint64_t>(word)) return *count;
  if (word.empty()) throw Error("line {} ends too soon", line_number);
  throw Error("line {}: {} is not a count", line_number, quote(word));
}

/// In text with lines like `key 123` or `key: 123 kB`, the count on the line of this key.
inline std::optional<std::uint64_t> find_count(std::string_view text, std::string_view key) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    if (take_word(line) == key) return take_count(line, number);
  }
  return std::nullopt;
}

}  // namespace foreload
