#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text/strings.hpp"

namespace foreload {

/// A table for people to read. The first row is its header, and the first column its labels.
struct ReportTable {
  std::string title;
  std::vector<std::vector<std::string>> rows;

  /// Of each column, in characters.
  [[nodiscard]] std::vector<std::size_t> widths() const;

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string html() const;
};

std::string escape_html(std::string_view text);

// Each writes NaN as "-".
std::string fixed(double number, int decimals);
std::string percent(double share, int decimals = 0);

/// To three figures, or as a whole number.
std::string rounded(double number);

}  // namespace foreload
