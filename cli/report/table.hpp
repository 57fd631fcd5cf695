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
  /// What each row after the header is sorted by in a page, if not by its text. NaN comes last.
  std::vector<std::vector<double>> figures{};

  /// Of each column, in characters.
  [[nodiscard]] std::vector<std::size_t> widths() const;

  /// Drops these columns, the first of them first, until names have room in so many characters.
  /// Then it cuts the middle out of names that are still too long.
  void narrow(std::size_t width, std::initializer_list<std::size_t> optional_columns);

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
