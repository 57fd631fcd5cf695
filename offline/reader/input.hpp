#pragma once

#include <functional>
#include <string>
#include <vector>

#include "offline/reader/table.hpp"

namespace foreload {

/// One series, oldest sample first.
struct Trace {
  std::string file;
  std::string name;
  Seconds step{1};
  std::vector<Sample> samples;
  Dimension dimension{};
};

/// Runs of one or several jobs, in the file's order.
struct RunLog {
  struct Row {
    std::size_t job = 0;
    Sample run;  ///< its start, and its seconds; NaN if it has not finished
  };

  std::string file;
  std::vector<std::string> jobs;
  std::vector<Row> rows;
};

/// A user's file or query, as every offline command sees it. Every method throws Error.
class Input {
 public:
  /// `-` is standard input.
  Input(const std::string& path, ReadOptions options);
  Input(const RemoteQuery& query, ReadOptions options);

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
  [[nodiscard]] std::vector<std::size_t> chosen(std::string_view flag) const;
  [[nodiscard]] std::size_t only_series(std::string_view flag) const;
  std::vector<Trace> load(std::span<const std::size_t> series);

  ReadOptions options_;
  std::string name_;
  std::unique_ptr<Table> table_;
};

}  // namespace foreload
