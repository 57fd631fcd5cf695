#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "cli/reader/calendar_months.hpp"
#include "cli/reader/document.hpp"
#include "cli/reader/series_unit.hpp"
#include "cli/reader/table.hpp"
#include "collectors/query/remote_query.hpp"
#include "core/signals/descriptor.hpp"

namespace foreload {

class Spacing;

/// One series, oldest sample first.
struct Trace {
  std::string file;
  Signal signal;
  Seconds step{1};
  std::vector<Sample> samples;
  Dimension dimension{};
  std::optional<CalendarMonths> months{};
  double capacity = NAN;  ///< where the file gives it, as `df` does
  // As in `SeriesName`.
  std::string field{};
  std::string name_in_full{};

  [[nodiscard]] std::string name() const;

  /// By its cells, or else by its name.
  [[nodiscard]] SeriesUnit unit() const;

  /// Empty unless its name or its unit says.
  [[nodiscard]] std::optional<SignalKind> kind() const;

  /// A share that has kept within its whole is taken to go on doing so.
  [[nodiscard]] Range range() const;
};

/// Runs of one or several jobs, in the file's order.
struct RunLog {
  static constexpr std::size_t max_rows = 5'000'000;

  struct Row {
    std::size_t job = 0;
    Sample run;  ///< its start, and its seconds; NaN if it has not finished
  };

  std::string file;
  std::vector<std::string> jobs;
  std::vector<Row> rows;
};

/// A user's file or query, as every offline command sees it. Each method says in one line what it
/// has read, and throws Error.
class Input {
 public:
  /// `-` is standard input.
  Input(const std::string& path, ReadOptions options);
  Input(const RemoteQuery& query, ReadOptions options);

  /// The names of all its series, or of the one that `--column` names.
  std::vector<std::string> list_series();

  /// What has been guessed of the file so far, a line for each guess.
  [[nodiscard]] std::vector<std::string> guesses() const { return table_->guesses(); }

  /// The series that `--column` names, or else all of them.
  std::vector<Trace> load();

  /// The series that `--column` names, or else the only one.
  Trace load_one(std::string_view flag = "--column");

  /// The same, one sample at a time after a call to `begin` with the step. Nothing is called
  /// unless the whole file is sound. A file that has its oldest row first is never held in memory.
  void stream_one(const std::function<void(Seconds step)>& begin,
                  const std::function<void(Sample)>& use);

  /// Of all jobs, or of one. The options must have asked for runs.
  RunLog load_runs(const std::optional<std::string>& job = std::nullopt);

 private:
  /// Of the samples that have a value.
  struct Extent {
    std::size_t samples = 0;
    double first = HUGE_VAL;
    double last = -HUGE_VAL;

    void add(Sample sample);
  };

  [[nodiscard]] std::vector<std::size_t> chosen(std::string_view flag) const;
  [[nodiscard]] std::size_t only_series(std::string_view flag) const;
  std::vector<Trace> load(std::span<const std::size_t> series);
  void put_in_order(Trace& trace);
  void check_repeats(std::string_view series, const Spacing& spacing, std::size_t samples);
  void warn(std::string_view series, std::string_view problem);
  void say_what_was_read(std::span<const std::size_t> series, const Extent& extent,
                         std::optional<Seconds> step) const;

  ReadOptions options_;
  std::unique_ptr<Document> document_;  ///< null for a query
  std::string name_;
  std::string format_;
  std::unique_ptr<Table> table_;
  std::size_t warnings_ = 0;
};

}  // namespace foreload
