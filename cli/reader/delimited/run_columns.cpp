#include "cli/reader/delimited/run_columns.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cli/reader/elapsed.hpp"
#include "cli/reader/quantity.hpp"
#include "cli/reader/run_status.hpp"
#include "cli/reader/table.hpp"
#include "cli/reader/time_column.hpp"
#include "core/stats/summary.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using Words = std::initializer_list<std::string_view>;

/// `startedAt (UTC)` is `started`, `At` and `UTC`.
std::vector<std::string_view> words_of(std::string_view name) {
  std::vector<std::string_view> words;
  while (take_while(name, std::not_fn(is_letter)), !name.empty()) {
    std::size_t end = 1;
    while (end < name.size() && is_letter(name[end]) && (name[end] >= 'a' || name[end - 1] < 'a'))
      ++end;
    words.push_back(name.substr(0, end));
    name.remove_prefix(end);
  }
  return words;
}

bool has_word(std::string_view name, Words wanted) {
  return std::ranges::any_of(words_of(name), [&](auto word) { return is_one_of(word, wanted); });
}

class Search {
 public:
  explicit Search(const Preview& preview) : preview_(preview) {}

  /// The columns that pass, and have not been taken.
  [[nodiscard]] std::vector<std::size_t> all(auto test) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < preview_.kinds.size(); ++column) {
      if (!taken_.contains(column) && test(column)) columns.push_back(column);
    }
    return columns;
  }

  /// Takes the first column that passes the first test that any does.
  std::optional<std::size_t> take(auto... tests) {
    std::vector<std::size_t> found;
    ((found = found.empty() ? all(tests) : found), ...);
    if (found.empty()) return std::nullopt;
    taken_.insert(found.front());
    return found.front();
  }

  [[nodiscard]] auto named(Words words, auto test) const {
    return [this, words, test](std::size_t column) {
      return has_word(preview_.names[column], words) && test(column);
    };
  }

  /// Whether most of a column's cells pass, of those that are not empty.
  [[nodiscard]] auto mostly(auto test) const {
    return [this, test](std::size_t column) {
      int margin = 0;
      for (const Preview::Row* row : preview_.data) {
        if (!is_gap(row->cell(column))) margin += test(row->cell(column)) ? 1 : -1;
      }
      return margin > 0;
    };
  }

  [[nodiscard]] auto given(const std::optional<std::string>& name, std::string_view flag) const {
    const auto wanted =
        name ? std::optional(find_column(preview_.names, *name, flag)) : std::nullopt;
    return [wanted](std::size_t column) { return column == wanted; };
  }

 private:
  const Preview& preview_;
  std::set<std::size_t> taken_;
};

bool is_dated(std::string_view cell) {
  if (const auto number = parse_quantity(cell)) return is_recent_unix_time(number->value());
  return parse_stamp(cell).value_or(Stamp{}).date.has_value();
}

bool is_bare_date(std::string_view cell) {
  return !parse_quantity(cell) && is_dated(cell) &&
         !parse_stamp(cell).value_or(Stamp{}).second_of_day;
}

bool is_bare_clock(std::string_view cell) {
  return !is_dated(cell) && kind_of(cell) == CellKind::time;
}

bool is_time_or_number(std::string_view cell) {
  return kind_of(cell) >= CellKind::number;
}

bool is_length(std::string_view cell) {
  return !is_dated(cell) && (parse_quantity(cell) || parse_elapsed(cell));
}

/// Of plain numbers under a header such as `duration_ms`, `Elapsed (min)` or `ms_taken`.
std::optional<double> unit_in(std::string_view name) {
  if (name.find("µs") != std::string_view::npos) return 1e-6;
  const auto words = words_of(name);
  const auto unit_of = [](std::string_view word) {
    return parse_elapsed(fmt::format("1{}", word));
  };
  if (words.empty() || has_word(name, {"per"}) || name.find('/') != std::string_view::npos)
    return std::nullopt;
  if (const auto last = unit_of(words.back())) return last;
  return is_one_of(words.front(),
                   {"ms", "millis", "milliseconds", "seconds", "secs", "minutes", "hours"})
             ? unit_of(words.front())
             : std::nullopt;
}

/// The numbers of a column that has only plain ones.
std::vector<double> plain_numbers(const Preview& preview, std::size_t column) {
  const bool has_units = std::ranges::any_of(preview.data, [&](const Preview::Row* row) {
    return parse_elapsed(row->cell(column)).has_value();
  });
  return has_units ? std::vector<double>() : preview.numbers_in(column);
}

/// A preview's times in Unix seconds, good enough for their differences; NaN where there is none.
std::vector<double> rough_times(const Preview& preview, std::size_t column) {
  ReadOptions options;
  options.timezone = "UTC";
  Remarks unheard;
  TimeColumn clock(TimeUnit::by_size, options, unheard,
                   [](const Stamp&) { return DateOrder::dmy; });
  std::vector<double> times;
  for (const Preview::Row* row : preview.data) {
    try {
      times.push_back(clock.read(row->cell(column)).value_or(NAN));
    } catch (const Error&) {
      times.push_back(NAN);  // reading the row itself will say what is wrong
    }
  }
  return times;
}

/// The unit in which most durations are the time from start to end.
std::optional<double> unit_by_ends(const Preview& preview, std::size_t start, std::size_t end,
                                   std::size_t duration) {
  const std::vector<double> starts = rough_times(preview, start);
  const std::vector<double> ends = rough_times(preview, end);
  for (const double unit : {1.0, 1e-3, 1e-6, 1e-9, 60.0, 3600.0}) {
    int margin = 0;
    for (std::size_t row = 0; row < starts.size(); ++row) {
      const auto count = parse_quantity(preview.data[row]->cell(duration));
      const double seconds = ends[row] - starts[row];
      if (count && seconds >= 0)
        margin += std::abs(count->value() * unit - seconds) <= 1 + seconds / 3 ? 1 : -1;
    }
    if (margin > 0) return unit;
  }
  return std::nullopt;
}

/// Whether, in seconds, a run would go on while many more of its job start.
bool too_long_for_seconds(const Preview& preview, std::size_t start,
                          std::span<const double> counts) {
  std::vector<double> starts = rough_times(preview, start);
  std::erase_if(starts, [](double time) { return std::isnan(time); });
  if (starts.size() < 5) return false;
  const auto [first, last] = std::ranges::minmax(starts);
  return median_of({counts.begin(), counts.end()}) >
         (last - first) / static_cast<double>(starts.size() - 1);
}

/// The seconds in each of a column's plain numbers. Throws Error if nothing shows them to be times.
double find_duration_unit(const Preview& preview, Document& document, std::size_t start,
                          std::span<const std::size_t> ends, std::size_t column) {
  const std::string& name = preview.names[column];
  const std::vector<double> counts = plain_numbers(preview, column);
  if (document.options.duration_unit) return *document.options.duration_unit;
  if (const auto unit = unit_in(name); unit || counts.empty()) return unit.value_or(1);
  if (const auto unit =
          ends.empty() ? std::nullopt : unit_by_ends(preview, start, ends.front(), column)) {
    if (*unit != 1)
      document.remarks.note(fmt::format("taking {} to be in units of {}, as the ends show",
                                        quote(name), format_step(Seconds(*unit))));
    return *unit;
  }
  if (!name.empty() && !document.options.column &&
      !has_word(name, {"duration", "dur", "elapsed", "runtime", "walltime", "wall", "real", "took",
                       "time", "latency", "length", "value", "y", "dauer", "laufzeit"})) {
    throw Error("nothing says that {} is a duration; if it is one, give its --duration-unit",
                quote(name));
  }

  // A program that counts its starts in milliseconds mostly counts its durations so too.
  const auto starts = preview.numbers_in(start);
  const bool whole =
      std::ranges::all_of(counts, [](double count) { return count == std::floor(count); });
  if (!starts.empty() && starts.front() >= 1e11 && is_recent_unix_time(starts.front()) && whole) {
    if (median_of(counts) >= 10'000 || too_long_for_seconds(preview, start, counts))
      throw Error(
          "the starts are finer than seconds, and so may {} be; say which with --duration-unit",
          quote(name));
    document.remarks.note(
        "the starts are finer than seconds, but durations are taken to be seconds (change that "
        "with --duration-unit)");
  } else if (whole && median_of(counts) >= 10'000 && too_long_for_seconds(preview, start, counts) &&
             !is_one_of(name, {"", "value"})) {
    document.remarks.warn(
        "taken as seconds, most runs last until after the next one starts; if they are "
        "milliseconds, give --duration-unit ms");
  }
  return 1;
}

/// Whether the labels in a column account for nearly all of how long runs take.
bool explains_duration_variance(const Preview& preview, std::size_t column, std::size_t duration) {
  std::map<std::string_view, std::vector<double>> by_label;
  std::vector<double> all;
  for (const Preview::Row* row : preview.data) {
    const auto count = parse_quantity(row->cell(duration));
    const double length = count ? count->value() : parse_elapsed(row->cell(duration)).value_or(0);
    if (length > 0) by_label[row->cell(column)].push_back(all.emplace_back(std::log(length)));
  }
  if (by_label.size() < 2 || 4 * by_label.size() > all.size()) return false;
  double within = 0;
  for (const auto& [label, logs] : by_label)
    within += variance_of(logs) * static_cast<double>(logs.size());
  return within < 0.25 * variance_of(all) * static_cast<double>(all.size());
}

std::vector<Layout::Outcome> find_outcomes(const Preview& preview, const Search& search) {
  using enum Layout::Outcome::Kind;
  const auto says_done = [&](std::size_t column) {
    return preview.names[column].empty() &&
           std::ranges::any_of(preview.data, [&](const Preview::Row* row) {
             return is_one_of(row->cell(column), {"completed", "success", "succeeded"});
           });
  };
  std::vector<Layout::Outcome> outcomes;
  for (const std::size_t column : search.all([](std::size_t) { return true; })) {
    const std::string& header = preview.names[column];
    const bool is_flag = std::ranges::all_of(preview.numbers_in(column),
                                             [](double each) { return each == 0 || each == 1; });
    if (is_flag && is_one_of(header, {"success", "succeeded", "ok", "passed"})) {
      outcomes.push_back({column, true_if_done});
    } else if (is_flag && is_one_of(header, {"failed", "failure"})) {
      outcomes.push_back({column, true_if_failed});
    } else if (has_word(header, {"exit", "exitcode", "exitval", "rc", "retcode", "returncode"}) ||
               is_one_of(header, {"return_code", "return code"}) || says_done(column) ||
               (preview.kinds[column] == CellKind::text &&
                has_word(header, {"state", "status", "result", "conclusion", "outcome"}))) {
      outcomes.push_back({column, status_or_exit_code});
    }
  }
  return outcomes;
}

/// `1:30` is minutes and seconds, but some write hours and minutes so. An end leaves no doubt.
bool is_unclear_clock(std::string_view cell) {
  return std::ranges::count(cell, ':') == 1 && cell.find('.') == std::string_view::npos;
}

std::size_t find_start(const Preview& preview, const ReadOptions& options, Search& search,
                       Layout& layout) {
  const auto timed = search.mostly(is_time_or_number);
  const auto named_as = [&](auto test) {
    return [&, test](std::size_t column) { return test(preview.names[column]) && timed(column); };
  };
  layout.time_column =
      search.take(search.given(options.time_column, "--time-column"), named_as(names_a_start),
                  search.mostly(is_dated), named_as(names_a_time),
                  [&](std::size_t column) { return preview.kinds.size() == 2 && timed(column); });
  if (!layout.time_column)
    throw Error("no column says when each run started; name it with --time-column");

  // The date and the time of day may have a column each.
  const std::size_t start = *layout.time_column;
  if (search.mostly(is_bare_clock)(start)) {
    if (const auto date = search.take(search.mostly(is_bare_date)))
      layout.clock_column = std::exchange(layout.time_column, date);
  } else if (search.mostly(is_bare_date)(start) && preview.kinds.size() > 2) {
    layout.clock_column = search.take([&](std::size_t column) {
      return column == start + 1 && search.mostly(is_bare_clock)(column) &&
             !has_word(preview.names[column], {"duration", "elapsed"});
    });
  }
  return start;
}

}  // namespace

bool Layout::Outcome::says_not_done(std::string_view cell, Remarks& remarks) const {
  if (kind == Kind::true_if_done) return is_one_of(cell, {"0", "false", "f", "no", "n"});
  if (kind == Kind::true_if_failed) return is_one_of(cell, {"1", "true", "t", "yes", "y"});
  return foreload::says_not_done(cell, remarks);
}

bool names_a_start(std::string_view name) {
  return has_word(name, {"start", "started", "starttime", "begin", "began"});
}

void find_run_columns(const Preview& preview, Document& document, Layout& layout) {
  const ReadOptions& options = document.options;
  Search search(preview);
  for (const std::size_t key : layout.keys)
    search.take([&](std::size_t each) { return each == key; });
  const std::size_t start = find_start(preview, options, search, layout);

  const auto lengths = search.mostly(is_length);
  const auto dated = search.mostly(is_dated);
  const Words length_words{"duration", "elapsed", "runtime", "took", "seconds", "secs", "value"};
  const Words end_words{"end",      "ended",     "endtime", "finish",
                        "finished", "completed", "stop",    "stopped"};
  const auto only = [&](auto test) {
    return [test, count = search.all(test).size()](std::size_t c) { return count == 1 && test(c); };
  };
  auto column = search.take(
      search.given(options.column, "--column"),
      [&](std::size_t each) {
        return is_one_of(preview.names[each], length_words) && lengths(each);
      },
      only(search.named(length_words, lengths)),
      search.named(end_words, search.mostly(is_time_or_number)), only(dated), only(lengths),
      only([](std::size_t) { return true; }));
  if (!column)
    throw Error("it is not clear which column is the duration or the end; give --column");

  const auto ends = search.all(search.named(end_words, dated));
  if (!ends.empty() && !options.column && search.mostly(is_unclear_clock)(*column))
    column = ends.front();
  if (!options.time_column && has_word(preview.names[start], end_words))
    document.remarks.warn(fmt::format("taking {} for when each run started, as nothing else says",
                                      quote(preview.names[start])));

  const std::string& name = preview.names[*column];
  const bool is_end =
      dated(*column) || (has_word(name, end_words) && !has_word(name, length_words));
  layout.values = {{*column, name.empty() ? "value" : name}};
  layout.runs = {is_end, is_end ? 1 : find_duration_unit(preview, document, start, ends, *column),
                 find_outcomes(preview, search)};
  if (!layout.keys.empty()) return;

  const auto is_label = [&](std::size_t each) {
    return preview.kinds[each] == CellKind::text &&
           std::ranges::count(layout.runs->outcomes, each, &Layout::Outcome::column) == 0;
  };
  const auto repeats = [&](std::size_t each) {
    std::set<std::string_view> names;
    for (const Preview::Row* row : preview.data) names.insert(row->cell(each));
    return is_label(each) && 2 * names.size() <= preview.data.size();
  };
  const auto job = search.take(
      [&](std::size_t each) {
        return is_label(each) &&
               is_one_of(preview.names[each], {"job", "job_name", "jobname", "task", "workflow"});
      },
      [&](std::size_t each) { return is_one_of(preview.names[each], {"name"}) && repeats(each); },
      search.named({"job", "task", "workflow", "pipeline", "script", "command", "label", "stage",
                    "step", "test", "suite"},
                   repeats),
      [&](std::size_t each) {
        return !is_end && is_label(each) && explains_duration_variance(preview, each, *column);
      });
  if (job) layout.keys = {*job};
}

}  // namespace foreload
