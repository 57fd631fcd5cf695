#pragma once

#include <variant>
#include <vector>

#include "cli/report/csv_writer.hpp"

namespace foreload {

/// Writes rows as CSV, or as a JSON list of objects with the same fields.
class RecordWriter {
 public:
  /// An empty text, or a number that is not finite, is an empty cell or null.
  using Cell = std::variant<double, std::string_view>;

  /// `header` has the names, with commas between.
  RecordWriter(std::string_view header, bool as_json, Output output);

  void row(std::initializer_list<Cell> cells);

  /// Call it last.
  void finish();

 private:
  std::string_view header_;
  Output output_;
  std::optional<CsvWriter> csv_;
  bool has_rows_ = false;
};

}  // namespace foreload
