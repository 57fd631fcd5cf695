#include "offline/reader/run_columns.hpp"

#include <algorithm>
#include <set>

#include "offline/reader/elapsed.hpp"
#include "offline/reader/quantity.hpp"
#include "offline/reader/table.hpp"
#include "offline/reader/time_column.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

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

/// Of plain numbers under a header such as `duration_ms` or `Elapsed (min)`.
double seconds_per_unit(std::string_view name) {
  const auto words = words_of(name);
  const auto one = words.empty() ? std::nullopt : parse_elapsed(fmt::format("1{}", words.back()));
  return one.value_or(1);
}

void find_start(const Preview& preview, const ReadOptions& options, Search& search,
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
}

}  // namespace

bool says_not_done(std::string_view outcome) {
  if (!outcome.empty() && outcome.find_first_not_of("0123456789:-") == std::string_view::npos)
    return outcome.find_first_of("123456789") != std::string_view::npos;
  return has_word(outcome, {"fail", "failed", "failure", "error", "errored", "cancelled",
                            "canceled", "aborted", "killed", "timeout", "timed", "preempted",
                            "memory", "skipped", "running", "progress", "pending", "queued"});
}

bool names_a_start(std::string_view name) {
  return has_word(name, {"start", "started", "starttime", "begin", "began"});
}

void find_run_columns(const Preview& preview, const ReadOptions& options, Layout& layout) {
  Search search(preview);
  find_start(preview, options, search, layout);

  const auto lengths = search.mostly(is_length);
  const auto dated = search.mostly(is_dated);
  const Words length_words{"duration", "elapsed", "runtime", "took", "seconds", "secs", "value"};
  const Words end_words{"end",      "ended",     "endtime", "finish",
                        "finished", "completed", "stop",    "stopped"};
  const auto only = [&](auto test) {
    return [test, count = search.all(test).size()](std::size_t c) { return count == 1 && test(c); };
  };
  const auto column = search.take(
      search.given(options.column, "--column"),
      [&](std::size_t each) {
        return is_one_of(preview.names[each], length_words) && lengths(each);
      },
      only(search.named(length_words, lengths)),
      search.named(end_words, search.mostly(is_time_or_number)), only(dated), only(lengths),
      only([](std::size_t) { return true; }));
  if (!column)
    throw Error("it is not clear which column is the duration or the end; give --column");

  const std::string& name = preview.names[*column];
  const bool is_end =
      dated(*column) || (has_word(name, end_words) && !has_word(name, length_words));
  layout.values = {{*column, name.empty() ? "value" : name}};
  layout.runs = {
      is_end, seconds_per_unit(name), search.all([&](std::size_t each) {
        const std::string& header = preview.names[each];
        return has_word(header, {"exit", "exitcode"}) ||
               (preview.kinds[each] == CellKind::text &&
                has_word(header, {"state", "status", "result", "conclusion", "outcome"}));
      })};
  const auto text_named = [&](std::size_t each, Words names) {
    return preview.kinds[each] == CellKind::text && is_one_of(preview.names[each], names);
  };
  const auto repeats = [&](std::size_t each) {
    std::set<std::string_view> names;
    for (const Preview::Row* row : preview.data) names.insert(row->cell(each));
    return 2 * names.size() <= preview.data.size();
  };
  const auto job = search.take(
      [&](std::size_t each) {
        return text_named(each, {"job", "job_name", "jobname", "task", "workflow"});
      },
      [&](std::size_t each) { return text_named(each, {"name"}) && repeats(each); });
  if (job) layout.keys = {*job};
}

}  // namespace foreload
