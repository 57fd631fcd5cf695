#include "cli/reader/delimited/layout.hpp"

#include <algorithm>
#include <cmath>

#include "cli/reader/delimited/months.hpp"
#include "cli/reader/delimited/preview.hpp"
#include "cli/reader/delimited/run_columns.hpp"
#include "cli/reader/quantity.hpp"
#include "cli/reader/table.hpp"
#include "cli/reader/time_column.hpp"
#include "core/text/error.hpp"
#include "core/text/stamp.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

bool names_an_index(std::string_view name) {
  return is_one_of(name, {"", "#", "index", "idx", "id", "row", "no", "no.", "nr", "nr.", "n", "i",
                          "unnamed: 0"});
}

/// A column of row numbers: named as one, and counting up or down by ones.
bool is_index(const Preview& preview, std::size_t column) {
  if (preview.kinds[column] != CellKind::number || !names_an_index(preview.names[column]))
    return false;
  const auto numbers = preview.numbers_in(column);
  if (numbers.empty() || numbers.front() >= 1e8) return false;
  const bool by_ones = std::ranges::adjacent_find(numbers, [](double a, double b) {
                         return std::abs(b - a) != 1;
                       }) == numbers.end();
  return (by_ones &&
          std::abs(numbers.back() - numbers.front()) + 1 == static_cast<double>(numbers.size())) ||
         preview.has_header;
}

/// Whether the numbers run one way, as times do. Jitter may repeat one now and then.
bool runs_one_way(const std::vector<double>& numbers) {
  return std::ranges::is_sorted(numbers) || std::ranges::is_sorted(numbers, std::greater());
}

/// Whether a column with no telling name holds times as numbers.
bool holds_numeric_times(const Preview& preview, std::size_t column) {
  if (preview.kinds[column] != CellKind::number) return false;
  const auto numbers = preview.numbers_in(column);
  if (numbers.empty() || !runs_one_way(numbers)) return false;
  if (numbers.size() > 1 && numbers.front() == numbers.back()) return false;
  if (!preview.has_header) return true;
  return is_recent_unix_time(numbers.front()) ||
         is_one_of(preview.names[column], {"sec", "secs", "second", "seconds", "elapsed", "step"});
}

std::vector<std::size_t> columns_where(const Preview& preview, auto test) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < preview.kinds.size(); ++column) {
    if (test(column)) columns.push_back(column);
  }
  return columns;
}

/// The columns of dates, or of times of day, that lack the other half.
std::vector<std::size_t> halves(const Preview& preview, bool dates) {
  return columns_where(preview, [&](std::size_t column) {
    return preview.kinds[column] == CellKind::time &&
           std::ranges::all_of(preview.data, [&](const Preview::Row* row) {
             const auto stamp = parse_stamp(row->cell(column));
             return !stamp || (dates ? !stamp->second_of_day : !stamp->date);
           });
  });
}

/// Where no name and no date says which column is the time.
std::optional<std::size_t> find_numeric_time_column(const Preview& preview) {
  const auto numbers = columns_where(
      preview, [&](std::size_t column) { return preview.kinds[column] == CellKind::number; });
  const auto unix_times = std::ranges::find_if(numbers, [&](std::size_t column) {
    return !preview.has_header &&
           std::ranges::all_of(preview.numbers_in(column), is_recent_unix_time) &&
           (holds_numeric_times(preview, column) || !holds_numeric_times(preview, numbers[0]));
  });
  // In 0,2000000000 the second may as well be bytes of memory, but not in 0,1700000000,5.
  const bool leaves_only_an_index = unix_times == numbers.begin() + 1 && numbers.size() == 2 &&
                                    holds_numeric_times(preview, numbers[0]);
  if (unix_times != numbers.end() && preview.kinds.size() > 1 && !leaves_only_an_index)
    return *unix_times;
  if (numbers.size() < 2) return std::nullopt;
  if (numbers.size() > 2 && is_index(preview, numbers[0]) &&
      holds_numeric_times(preview, numbers[1]))
    return numbers[1];
  return holds_numeric_times(preview, numbers[0]) ? std::optional(numbers[0]) : std::nullopt;
}

std::optional<std::size_t> find_time_column(const Preview& preview, const ReadOptions& options) {
  if (options.time_column) return find_column(preview.names, *options.time_column, "--time-column");

  const auto dated = [&](std::size_t column) { return preview.kinds[column] == CellKind::time; };
  const auto named = columns_where(
      preview, [&](std::size_t column) { return names_a_time(preview.names[column]); });
  if (const auto both = std::ranges::find_if(named, dated); both != named.end()) return *both;

  // Beside real dates, numbers named "time" are more likely a latency.
  const auto dates = columns_where(preview, dated);
  const bool two_halves = halves(preview, true).size() == 1 && halves(preview, false).size() == 1;
  if (dates.size() > (two_halves ? 2 : 1)) {
    throw Error("columns {} and {} both hold times; choose one with --time-column", dates[0] + 1,
                dates[1] + 1);
  }
  if (!dates.empty()) return dates.front();
  const auto numeric = std::ranges::find(named, CellKind::number,
                                         [&](std::size_t column) { return preview.kinds[column]; });
  if (!named.empty()) return numeric != named.end() ? *numeric : named.front();
  return find_numeric_time_column(preview);
}

/// Where the time column has only dates or only times of day, finds the column with the rest.
void pair_date_and_clock(const Preview& preview, Layout& layout) {
  const auto dates = halves(preview, true);
  const auto clocks = halves(preview, false);
  if (clocks.empty() && !dates.empty() && layout.time_column == dates[0]) {
    const auto hours = columns_where(preview, [&](std::size_t column) {
      const auto is_hour = [](double number) {
        return number >= 0 && number <= 24 && number == std::floor(number);
      };
      return is_one_of(preview.names[column], {"hour", "hr", "hour of day", "hour_of_day"}) &&
             preview.kinds[column] == CellKind::number &&
             std::ranges::all_of(preview.numbers_in(column), is_hour);
    });
    if (!hours.empty()) layout.clock_column = hours.front();
  }
  if (dates.empty() || clocks.empty() ||
      (layout.time_column != dates[0] && layout.time_column != clocks[0]))
    return;
  layout.time_column = dates[0];
  layout.clock_column = clocks[0];
}

/// `host`, `Host Name` or `node_id`; for numbers, any id.
bool names_a_label(std::string_view header, bool of_numbers) {
  std::string name = lowercase(header);
  std::erase_if(name, std::not_fn(is_letter));
  if (of_numbers && name.ends_with("id")) return true;
  for (const std::string_view ending : {"name", "id", "ip"}) {
    if (name.ends_with(ending)) name.resize(name.size() - ending.size());
  }
  return is_one_of(name, {"series", "metric", "host", "instance", "node", "server", "machine", "vm",
                          "device", "dev", "interface", "iface", "container", "pod", "sensor"});
}

bool is_part_of_time(const Layout& layout, std::size_t column) {
  return column == layout.time_column || column == layout.clock_column ||
         std::ranges::count(layout.date_parts, column) > 0;
}

std::vector<Layout::Candidate> find_candidates(const Preview& preview, const Layout& layout) {
  std::vector<Layout::Candidate> candidates;
  for (std::size_t column = 0; column < preview.kinds.size(); ++column) {
    const CellKind kind = preview.kinds[column];
    if (is_part_of_time(layout, column) || kind == CellKind::time) continue;
    const bool is_value = std::ranges::count(layout.values, column, &Layout::Column::index) > 0;
    const auto is_whole = [](double number) { return number == std::floor(number); };
    const auto could_label = [&] {
      const auto numbers = preview.numbers_in(column);
      return layout.values.size() > 1 &&
             (kind == CellKind::gap || numbers.size() * 2 > preview.data.size()) &&
             std::ranges::all_of(numbers, is_whole);
    };
    if (is_value ? could_label() : kind != CellKind::number)
      candidates.push_back({column, !is_value, names_a_label(preview.names[column], is_value)});
  }
  return candidates;
}

std::vector<Layout::Column> find_values(const Preview& preview, const Layout& layout) {
  auto columns = columns_where(preview, [&](std::size_t column) {
    const std::string& name = preview.names[column];
    if (is_part_of_time(layout, column) || std::ranges::count(layout.keys, column) > 0)
      return false;
    if (preview.kinds[column] == CellKind::gap) return !name.empty();
    const auto is_millicores = [&](const Preview::Row* row) {
      return parse_millicores(row->cell(column), name).has_value();
    };
    return preview.kinds[column] == CellKind::number || is_one_of(name, {"value"}) ||
           std::ranges::any_of(preview.data, is_millicores);
  });
  // With nothing better, reading the other columns will find their numbers, or say what is wrong.
  if (columns.empty())
    columns = columns_where(preview, [&](std::size_t column) {
      return !is_part_of_time(layout, column) && std::ranges::count(layout.keys, column) == 0 &&
             preview.kinds[column] != CellKind::time;
    });
  // A second spelling of the time, and row numbers, are no measurements unless they are all there
  // is.
  const auto drop = [&](auto test) {
    if (!std::ranges::all_of(columns, test)) std::erase_if(columns, test);
  };
  drop([&](std::size_t column) {
    return (names_a_time(preview.names[column]) && holds_numeric_times(preview, column)) ||
           preview.names[column].ends_with("Time(RAW)");
  });
  drop([&](std::size_t column) { return column == 0 && is_index(preview, column); });

  std::vector<std::string> names;
  for (const std::size_t column : columns) {
    std::string& name = names.emplace_back(preview.names[column]);
    if (name.empty()) name = columns.size() == 1 ? "value" : fmt::format("column {}", column + 1);
  }
  std::vector<Layout::Column> values;
  for (auto column = columns.begin(); const std::string& name : numbered(names)) {
    const std::size_t index = *column++;
    values.push_back({index, name});
    if (std::ranges::any_of(preview.data, [&](const Preview::Row* row) {
          return split_pair(row->cell(index)).has_value();
        }))
      values.push_back({index, name + (pairs_have_limits(name) ? " limit" : " out"), true});
  }
  return values;
}

std::vector<Layout::Column> find_unread(const Preview& preview, const Layout& layout) {
  std::vector<Layout::Column> unread;
  for (std::size_t column = 0; column < layout.width; ++column) {
    if (preview.kinds[column] == CellKind::text && !is_part_of_time(layout, column) &&
        std::ranges::count(layout.values, column, &Layout::Column::index) == 0)
      unread.push_back({column, preview.has_header ? preview.names[column]
                                                   : fmt::format("column {}", column + 1)});
  }
  return unread;
}

}  // namespace

Layout find_layout(Document& document) {
  const Source& source = document.source;
  const ReadOptions& options = document.options;
  const Preview preview(source, options.decimal_mark);
  Layout layout;
  layout.splitter = preview.splitter;
  layout.date_order = options.date_order;
  layout.width = preview.kinds.size();
  layout.first_data_line = preview.first_data_line;
  for (const Preview::Row* row : preview.preamble) layout.headings.emplace(heading_of(row->cells));

  bool by_calendar = false;
  try {
    for (const std::string& key : options.keys)
      layout.keys.push_back(find_column(preview.names, key, "--key"));
    if (options.runs) {
      find_run_columns(preview, document, layout);
    } else {
      layout.time_column = find_time_column(preview, options);
      by_calendar = find_calendar_columns(preview, options, layout);
      if (!by_calendar) pair_date_and_clock(preview, layout);
    }
  } catch (const Error& error) {
    throw Error("{}: {}", source.name(), error.what());
  }
  if (preview.has_header) layout.header = preview.names;
  if (const auto time = layout.time_column; time && !by_calendar) {
    const std::string& name = preview.names[*time];
    if (!options.time_column && preview.kinds[*time] == CellKind::number && !name.empty() &&
        !names_a_time(name) && !names_a_start(name)) {
      document.remarks.note(
          fmt::format("taking {} to be the time (change that with --time-column)", quote(name)));
    }
    if (preview.kinds[*time] == CellKind::number) {
      layout.time_unit =
          options.time_unit ? options.time_unit : find_time_unit(name, preview.numbers_in(*time));
    }
    if (options.runs) return layout;
  }
  layout.values = find_values(preview, layout);
  if (layout.values.empty()) {
    throw Error("{}:{}: no column of numbers beside the time in {}", source.name(),
                layout.first_data_line, quote(preview.data.front()->text));
  }
  layout.unread = find_unread(preview, layout);
  if (options.keys.empty()) layout.candidates = find_candidates(preview, layout);
  // Without times, only a column's name can tell.
  if (!layout.time_column)
    std::erase_if(layout.candidates, [](auto each) { return !each.is_text || !each.is_named; });
  return layout;
}

}  // namespace foreload
