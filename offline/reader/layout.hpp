#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "offline/reader/fields.hpp"
#include "offline/reader/options.hpp"
#include "offline/reader/source.hpp"

namespace foreload {

/// What each part of a table is for.
struct Layout {
  struct Column {
    std::size_t index;
    std::string name;
  };

  /// In a log of runs, what the one value is.
  struct Runs {
    bool has_end = false;  ///< and not a duration
    double seconds_per_unit = 1;
    std::vector<std::size_t> outcomes;  ///< columns of statuses or exit codes
  };

  Splitter splitter;
  std::size_t width = 0;
  std::size_t first_data_line = 0;
  /// The first cells of the titles and headers, by which they are known when they come again.
  std::set<std::string, std::less<>> headings;

  /// The header's cells, so that one which comes again in another order is noticed.
  std::vector<std::string> header;

  std::optional<std::size_t> time_column;   ///< without one, each row is one step
  std::optional<std::size_t> clock_column;  ///< the time of day, where the first has only dates
  std::optional<TimeUnit> time_unit;        ///< empty when times are written as dates
  std::optional<DateOrder> date_order;      ///< where the tool that wrote the file settles it
  std::optional<int> year;                  ///< from a title, for dates that have none

  std::vector<Column> values;
  /// In a table with several rows for each time, the columns that say whose row it is.
  std::vector<std::size_t> keys;
  std::optional<Runs> runs;
};

/// Works out the layout from the first lines. Throws Error where they leave it open.
Layout find_layout(const Source& source, const ReadOptions& options);

/// The first cell of a row that is not empty; empty if there is none.
std::string_view heading_of(const Cells& cells);

}  // namespace foreload
