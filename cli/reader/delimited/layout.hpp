#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "cli/reader/document.hpp"
#include "cli/reader/fields.hpp"

namespace foreload {

/// What each part of a table is for.
struct Layout {
  struct Column {
    std::size_t index;
    std::string name;
    bool is_second_half = false;  ///< of cells such as `52MiB / 60MiB`
  };

  /// A column that says how a run went.
  struct Outcome {
    enum class Kind : std::uint8_t { status_or_exit_code, true_if_done, true_if_failed };

    [[nodiscard]] bool says_not_done(std::string_view cell, Remarks& remarks) const;

    std::size_t column;
    Kind kind;
  };

  /// In a log of runs, what the one value is.
  struct Runs {
    bool has_end = false;  ///< and not a duration
    double seconds_per_unit = 1;
    std::vector<Outcome> outcomes;
  };

  /// A column that may say whose row it is.
  struct Candidate {
    std::size_t column;
    bool is_text;
    bool is_named;  ///< as a label is
  };

  /// A line for each guess, with the flag that changes it.
  [[nodiscard]] std::vector<std::string> describe() const;

  Splitter splitter;
  std::size_t width = 0;
  std::size_t first_data_line = 0;
  /// The first cells of the titles and headers, by which they are known when they come again.
  std::set<std::string, std::less<>> headings;

  /// The header's cells, so that one which comes again in another order is noticed.
  std::vector<std::string> header;

  std::optional<std::size_t> time_column;   ///< without one, each row is one step
  std::optional<std::size_t> clock_column;  ///< the time of day, where the first has only dates
  std::vector<std::size_t> date_parts;      ///< or else the year, the month, the day and so on
  std::optional<TimeUnit> time_unit;        ///< empty when times are written as dates

  std::vector<Column> values;
  std::vector<std::size_t> keys;      ///< the columns that say whose row it is
  std::vector<Candidate> candidates;  ///< for keys, where only all the rows can tell
  std::optional<Runs> runs;

  // Unless the user gives them, these are worked out when a cell first leaves them open.
  std::optional<DateOrder> date_order;
  std::vector<std::optional<DecimalMark>> decimal_marks;  ///< for each column

  std::vector<Column> unread;  ///< the columns of text that are no keys
};

/// Works out the layout from a preview. Throws Error where that leaves it open.
Layout find_layout(Document& document);

}  // namespace foreload
