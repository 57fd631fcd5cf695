#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "cli/reader/fields.hpp"
#include "cli/reader/options.hpp"
#include "cli/reader/source.hpp"

namespace foreload {

enum class CellKind : std::uint8_t { gap, text, number, time };

CellKind kind_of(std::string_view cell);

/// The first lines of a table, taken apart: its separator, its header, and its rows of data. What
/// kind a column is, rows from all over the file have a say in.
class Preview {
 public:
  static constexpr std::size_t max_columns = 10'001;

  struct Row {
    std::size_t line_number = 0;
    std::string text;
    Cells cells{};

    [[nodiscard]] std::string_view cell(std::size_t column) const { return cell_at(cells, column); }
  };

  /// Throws Error if there is no table in these lines, or it is too wide.
  Preview(const Source& source, std::optional<DecimalMark> decimal_mark);
  Preview(const Preview&) = delete;
  Preview& operator=(const Preview&) = delete;
  ~Preview() = default;

  /// The numbers in a column of the data, top to bottom.
  [[nodiscard]] std::vector<double> numbers_in(std::size_t column) const;

  Splitter splitter;
  std::vector<CellKind> kinds;     ///< of most of each column's cells; `gap` if it has no others
  std::vector<std::string> names;  ///< one for each column; all empty without a header
  bool has_header = false;
  std::size_t first_data_line = 0;
  std::vector<const Row*> preamble;  ///< titles and headers
  std::vector<const Row*> data;      ///< at least one

 private:
  void read_rows(const Source& source);
  [[nodiscard]] bool is_one_column(std::optional<DecimalMark> decimal_mark) const;
  void choose_splitter();
  std::size_t apply(const Splitter& candidate);
  void vote_on_kinds();
  void read_later_rows(const Source& source);
  void find_data();
  void find_header();
  [[nodiscard]] std::vector<std::string> names_in(const Row& row) const;

  std::vector<Row> rows_;
  std::deque<Row> later_rows_;
  std::optional<char> declared_separator_;
};

/// Whether a header calls its column a time, in any of the usual ways.
bool names_a_time(std::string_view name);

}  // namespace foreload
