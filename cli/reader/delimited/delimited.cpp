#include "cli/reader/delimited/delimited.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cli/reader/delimited/keys.hpp"
#include "cli/reader/delimited/preview.hpp"
#include "cli/reader/delimited/rows.hpp"
#include "cli/reader/delimited/run_columns.hpp"
#include "cli/reader/delimited/survey.hpp"
#include "cli/reader/elapsed.hpp"
#include "cli/reader/quantity.hpp"
#include "cli/reader/table.hpp"
#include "cli/reader/time_column.hpp"
#include "core/stats/range.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// More lines than this without a time are no footer, but data that went unread.
constexpr std::size_t max_footer_lines = 8;

class Delimited final : public Table {
 public:
  explicit Delimited(Document& document)
      : document_(document),
        source_(document.source),
        options_(document.options),
        layout_(find_layout(document)),
        dimensions_(layout_.width) {
    find_keys();
    name_series();
    capacities_.resize(names_.size(), {-HUGE_VAL, NAN});
    if (layout_.time_unit == TimeUnit::excel && !options_.time_unit)
      note("taking the times to be a spreadsheet's day numbers (change that with --time-unit)");
  }

  [[nodiscard]] const std::vector<SeriesName>& names() const override { return names_; }

  void scan(std::span<const std::size_t> series, const Sink& sink) override {
    // For each group, the places of its series that are wanted.
    const std::size_t per_group = layout_.values.size();
    std::vector<std::vector<std::size_t>> wanted(names_.size() / per_group);
    for (std::size_t place = 0; place < series.size(); ++place)
      wanted[series[place] / per_group].push_back(place);
    TimeColumn ends = time_column();
    std::vector<double> rows_of_group(wanted.size());
    const double step = options_.step.value_or(Seconds(1)).count();
    each_timed_row([&](const Rows& row, double time) {
      const std::size_t group = layout_.keys.empty() ? 0 : groups_.at(key_of(row));
      if (!layout_.time_column) time = step * rows_of_group[group]++;
      for (const std::size_t place : wanted[group])
        sink(place, {time, layout_.runs ? read_run(*layout_.runs, row, time, ends)
                                        : read_series(series[place], row, time)});
    });
  }

  [[nodiscard]] Dimension dimension(std::size_t series) const override {
    return dimensions_[layout_.values[series % layout_.values.size()].index];
  }

  [[nodiscard]] double capacity(std::size_t series) const override {
    return capacities_[series].value;
  }
  [[nodiscard]] std::vector<std::string> guesses() const override { return layout_.describe(); }

  [[nodiscard]] std::vector<SeriesName> unread() const override {
    std::vector<SeriesName> names;
    names.reserve(layout_.unread.size());
    for (const Layout::Column& column : layout_.unread) names.push_back({column.name});
    return names;
  }

 private:
  void note(std::string_view message) const { document_.remarks.note(message); }

  void find_keys() {
    if (KeySurvey survey(layout_); survey.has_candidates()) {
      each_timed_row([&](const Rows& row, double time) { survey.add(time, row.cells()); });
      layout_.keys = survey.keys();
    }
    if (layout_.runs) return;
    const auto is_key = [&](const Layout::Column& column) {
      return std::ranges::count(layout_.keys, column.index) > 0;
    };
    std::erase_if(layout_.values, is_key);
    std::erase_if(layout_.unread, is_key);
    Rows first(source_, layout_);
    first.next();
    for (const Layout::Column& column : layout_.unread) {
      if (const std::string_view cell = first.cell(column.index);
          !cell.empty() && is_digit(cell[0]))
        note(fmt::format("passing over {}, since {} is not a number", quote(column.name),
                         quote(cell)));
    }
  }

  /// A number says little without its column's name: `cpu=3`.
  [[nodiscard]] std::string key_of(const Rows& row) const {
    std::string key;
    for (const std::size_t column : layout_.keys) {
      const std::string_view cell = row.cell(column);
      if (!key.empty()) key += ' ';
      if (!layout_.runs && !layout_.header.empty() && to_number<long>(cell))
        key += layout_.header[column] + '=';
      key += name_from(cell);
    }
    return key;
  }

  void name_series() {
    std::vector<std::string> keys;
    std::size_t bytes = 0;
    const auto add_group = [&](const std::string& key) {
      if (!groups_.try_emplace(key, groups_.size()).second) return;
      keys.push_back(key);
      for (const auto& column : layout_.values) bytes += key.size() + column.name.size();
      if (keys.size() * layout_.values.size() > max_listed_series || bytes > (100 << 20))
        throw Error("over the limit of {} series in one file, or 100 MiB of their names",
                    max_listed_series);
    };
    if (!layout_.keys.empty())
      each_timed_row([&](const Rows& row, double /*time*/) { add_group(key_of(row)); });
    if (keys.empty()) keys = {""};
    if (keys.size() == 1) layout_.keys.clear();
    for (const std::string& key : keys) {
      for (const auto& column : layout_.values) {
        names_.push_back(
            layout_.runs && !key.empty()
                ? SeriesName{key}
                : SeriesName::of(key, column.name, keys.size() > 1, layout_.values.size() > 1));
      }
    }
  }

  TimeColumn time_column() {
    return {layout_.time_unit, options_, document_.remarks, [this](const Stamp&) {
              if (!layout_.date_order) layout_.date_order = survey_date_order(document_, layout_);
              return *layout_.date_order;
            }};
  }

  /// Errors gain the file's name and the line.
  template <class Use>
  void each_timed_row(Use use) {
    TimeColumn times = time_column();
    const double step = layout_.time_column ? 0 : document_.assumed_step();
    double count = 0;
    std::optional<double> previous;
    for (Rows rows(source_, layout_); rows.next();) {
      const std::size_t line = rows.line_number();
      try {
        const std::string_view cell = rows.time_cell();
        if (layout_.runs && is_one_of(cell, {"unknown", "none"})) continue;  // it has not started
        const auto time = layout_.time_column ? times.read(cell) : std::optional(step * count);
        if (!time) {
          const std::string shown(cell);
          if (count > 0 && skip_footer(rows)) return;
          refuse_as_time(shown);
        }
        ++count;
        check_width(rows.cells(), std::abs(*time - std::exchange(previous, *time).value_or(*time)));
        use(rows, *time);
      } catch (const Error& error) {
        throw Error("{}:{}: {}", source_.name(), line, error.what());
      }
    }
  }

  /// Whether the rows from this one to the end are totals or remarks: a few, and none like data.
  bool skip_footer(Rows& rows) {
    const std::size_t first = rows.line_number();
    for (std::size_t lines = 0; lines < max_footer_lines; ++lines) {
      const auto is_data = [](std::string_view cell) { return kind_of(cell) >= CellKind::number; };
      if (!is_summary(rows.cells()) && std::ranges::any_of(rows.cells(), is_data)) return false;
      if (rows.next()) continue;
      note(fmt::format("passing over the footer from line {}", first));
      return true;
    }
    return false;
  }

  /// A row may leave out empty cells at its end, but between blanks there is no telling which they
  /// are.
  void check_width(const Cells& cells, double since_last_row) const {
    constexpr double years = 1e8;
    const bool cut = cells.size() == 1 ? since_last_row > years : layout_.splitter.separator == ' ';
    if (cut && cells.size() < layout_.width) {
      throw Error("only {} of the table's {} cells; remove the row, or write NaN for each gap",
                  cells.size(), layout_.width);
    }
    for (std::size_t column = layout_.width; column < cells.size(); ++column) {
      if (cells[column].empty()) continue;
      throw Error("{} cells where the table has {}; quote any cell that holds the separator",
                  cells.size(), layout_.width);
    }
  }

  double read_series(std::size_t series, const Rows& row, double time) {
    const Layout::Column& column = layout_.values[series % layout_.values.size()];
    const std::string_view cell = row.cell(column.index);
    const auto pair = split_pair(cell);
    if (!pair && column.is_second_half) return NAN;
    if (const auto cores = parse_millicores(cell, column.name)) return *cores;
    if (!pair) return read_value(cell, column.index);
    const double second = read_value(pair->second, column.index);
    if (column.is_second_half) return second;
    if (pairs_have_limits(column.name) && second > 0 && time >= capacities_[series].time)
      capacities_[series] = {time, second};
    return read_value(pair->first, column.index);
  }

  double read_value(std::string_view cell, std::size_t column) {
    const auto quantity = parse_quantity(cell);
    if (!quantity) {
      if (is_gap(cell)) return NAN;
      throw Error("{} is not a number; correct it, or leave the cell empty for a gap", quote(cell));
    }
    if (quantity->dimension != Dimension::none) {
      const Dimension before = std::exchange(dimensions_[column], quantity->dimension);
      if (before != Dimension::none && before != quantity->dimension) {
        throw Error("{} is in another kind of unit than the rows above it", quote(cell));
      }
    }
    const bool by_comma = quantity->ambiguous() && decimal_mark(cell, column) == DecimalMark::comma;
    const double value = by_comma ? quantity->with_comma.value_or(0) : quantity->value();
    if (std::abs(value) > max_magnitude) {
      throw Error("{} is over the limit of {}", quote(cell), max_magnitude);
    }
    return value;
  }

  double read_run(const Layout::Runs& runs, const Rows& row, double start, TimeColumn& ends) {
    const std::string_view cell = row.cell(layout_.values.front().index);
    if (is_gap(cell)) return NAN;
    for (const Layout::Outcome& outcome : runs.outcomes) {
      if (!outcome.says_not_done(row.cell(outcome.column), document_.remarks)) continue;
      if (!std::exchange(outcome_noted_, true))
        note(fmt::format("taking no duration from runs like that of line {}, which is {}",
                         row.line_number(), quote(row.cell(outcome.column))));
      return NAN;
    }
    if (runs.has_end) {
      const auto seconds = ends.read_since(start, cell);
      if (!seconds)
        throw Error("{} is not a time; leave it empty if the run has not ended", quote(cell));
      if (*seconds < 0) throw Error("the run ends at {}, before it starts", quote(cell));
      return *seconds;
    }
    const auto quantity = parse_quantity(cell);
    if (quantity && quantity->dimension == Dimension::none)
      return scaled_duration(read_value(cell, layout_.values.front().index), runs.seconds_per_unit);
    if (quantity && quantity->dimension == Dimension::time)
      return read_value(cell, layout_.values.front().index);
    if (const auto seconds = parse_elapsed(cell)) return *seconds;
    throw Error("{} is not a duration; write one like 90, 1m30s or 00:01:30", quote(cell));
  }

  DecimalMark decimal_mark(std::string_view cell, std::size_t column) {
    if (options_.decimal_mark) return *options_.decimal_mark;
    if (layout_.decimal_marks.empty())
      layout_.decimal_marks = survey_decimal_marks(source_, layout_);
    if (const auto mark = layout_.decimal_marks[column]) return *mark;
    throw Error(
        "{} could have a decimal mark or a thousands mark; say which mark is the decimal "
        "one with --decimal point or --decimal comma",
        quote(cell));
  }

  Document& document_;
  const Source& source_;
  const ReadOptions& options_;
  Layout layout_;
  std::vector<SeriesName> names_;
  std::map<std::string, std::size_t> groups_;  ///< by key; a plain table is one group
  std::vector<Dimension> dimensions_;
  std::vector<Sample> capacities_;  ///< by series, the newest
  bool outcome_noted_ = false;
};

}  // namespace

std::unique_ptr<Table> open_delimited(Document& document) {
  return std::make_unique<Delimited>(document);
}

}  // namespace foreload
