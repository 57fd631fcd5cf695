#pragma once

// One row of a table that a tool has printed for people, such as df's or `kubectl top`'s.

#include "cli/reader/formats/reports.hpp"

namespace foreload {

struct PrintedRow {
  struct Figure {
    std::string column;
    std::string_view cell;
  };

  /// Empty if the line does not fit the header. With no header, columns go by their numbers.
  static std::optional<PrintedRow> of(std::string_view line, std::string_view header);

  /// Adds its figures, and the capacity of what is in use. Throws Error.
  void add_to(Pass& pass, double time) const;

  /// NaN unless the figure in this place is a use whose limit the row gives.
  [[nodiscard]] double capacity_of(std::size_t place) const;

  std::string owner;
  std::vector<Figure> figures{};
  std::string unit{};  ///< of plain numbers that are sizes, if the header names it
  bool is_filesystem = false;
  bool can_fill = true;  ///< false for a filesystem in memory, or an image
};

/// Whether a word is a number, with or without a unit.
bool is_printed_number(std::string_view word);

}  // namespace foreload
