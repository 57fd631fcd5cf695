#pragma once

// The names of months and weekdays in English, German, French, Spanish, Italian, Portuguese, Dutch
// and Russian, whole or shortened.

#include <optional>
#include <string_view>

namespace foreload {

/// Whether UTF-8 text starts with a letter of those languages.
bool starts_with_letter(std::string_view text);

/// Removes and returns the letters at the start of `text`.
std::string_view take_letters(std::string_view& text);

struct NamedMonth {
  int number;  ///< from 1
  bool english;
};

std::optional<NamedMonth> month_named(std::string_view word);

/// Only in English, unless it is `in_any_language`.
bool names_a_weekday(std::string_view word, bool in_any_language);

}  // namespace foreload
