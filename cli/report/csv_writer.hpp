#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace foreload {

/// Takes a command's results, a piece at a time.
using Output = std::function<void(std::string_view)>;

/// Writes rows of numbers and text, each number in the fewest digits that read back exactly.
class CsvWriter {
 public:
  CsvWriter(std::string_view header, Output output);

  /// An empty or NaN number is an empty cell.
  void row(std::initializer_list<std::optional<double>> numbers);

  // Or a row is any cells, and then `row` with the last of them.
  CsvWriter& number(std::optional<double> number);

  /// What a spreadsheet would take for a formula gets an apostrophe in front.
  CsvWriter& text(std::string_view text);

  /// Passes on what is still buffered. Call it last.
  void flush();

 private:
  Output output_;
  std::string buffer_;
};

}  // namespace foreload
