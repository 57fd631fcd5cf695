#pragma once

// What the history file holds of jobs. Every function throws SQLite::Exception.

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "agent/store/history_file.hpp"

namespace foreload {

struct RunRecord {
  std::int64_t number = 0;  ///< counts a job's runs in the order in which they were first reported
  std::string id{};         ///< the reporter's own; may be empty
  double start = 0;         ///< Unix seconds
  std::optional<double> seconds{};  ///< empty while it runs
  bool failed = false;
};

/// By job, each in order of number.
std::map<std::string, std::vector<RunRecord>> read_runs(Database& database);

// Each returns only once the change is on the disk itself.

/// Adds or replaces the run, and removes the job's runs that have the `dropped` numbers.
void write_run(Database& database, const std::string& job, const RunRecord& run,
               std::span<const std::int64_t> dropped);
void write_runs(Database& database, const std::string& job, std::span<const RunRecord> runs);
void remove_job(Database& database, const std::string& job);

}  // namespace foreload
