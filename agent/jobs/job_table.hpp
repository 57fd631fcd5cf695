#pragma once

#include <deque>
#include <map>

#include "agent/jobs/job.hpp"
#include "agent/store/store.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {

/// Every job, on the store thread. Each change is published before it is acknowledged.
class JobTable {
 public:
  enum class Outcome : std::uint8_t {
    stored,
    in_memory_only,
    not_stored,
    too_many_jobs,
    no_such_job
  };

  using Published = Synchronized<std::shared_ptr<const JobStates>>;

  /// Loads the stored runs.
  JobTable(Store& store, Published& published, JobModels models, Clocks clocks = {});

  /// For any thread, and quick. Each job keeps its old model until it is rebuilt.
  void configure(JobModels models) { models_.set(std::move(models)); }
  [[nodiscard]] JobModels models() const { return models_.get(); }

  /// If the file has been opened anew, brings it and the table up to date with each other.
  void follow_store();

  // Each returns how soon to call it again, if it must be.

  /// Replays the runs of one job that has an old model, or that learnt some out of turn.
  std::optional<Duration> rebuild_next();

  /// Publishes the jobs whose forecasts have changed, or have aged.
  std::optional<Duration> publish();

  // Unless the outcome is one of the first two, nothing has changed.
  Outcome take(const RunReport& report);
  Outcome forget(const std::string& name);

 private:
  struct Entry {
    Job job;
    std::shared_ptr<const JobState> state{};  ///< null once the job has changed
    Instant stale_at{};
  };

  bool load();

  /// Whether changes can be stored, with all that is stored known, or else need not be.
  bool is_ready();

  /// Whether the change is on disk, or no store is wanted.
  bool write(const Store::Work& work);
  Outcome publish_change();

  [[nodiscard]] JobTime now() const { return {clocks_.wall(), clocks_.boot()}; }

  Store& store_;
  Published& published_;
  Clocks clocks_;
  Synchronized<JobModels> models_;
  std::optional<std::uint64_t> loaded_;  ///< which opening of the file
  std::map<std::string, Entry> jobs_;
  std::deque<std::string> out_of_turn_;  ///< the jobs that wait for a replay
  Instant resting_until_;
};

}  // namespace foreload
