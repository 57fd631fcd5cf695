#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <mutex>

#include "agent/jobs/job.hpp"
#include "agent/store/store.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {

/// Every job. One thread changes it, and waits for the disk as it does; any may read it, and never
/// waits for the disk.
class JobTable {
 public:
  enum class Outcome : std::uint8_t {
    stored,
    in_memory_only,
    not_stored,
    too_many_jobs,
    no_such_job
  };

  /// Loads the stored runs.
  JobTable(Store& store, JobModels models, Clocks clocks = {});

  /// For any thread, and quick. Each job keeps its old model until it is rebuilt.
  void configure(JobModels models) { models_.set(std::move(models)); }

  /// Replays the runs of one job that has an old model, or that learnt some out of turn. Returns
  /// how soon to call it again, if there is more to do.
  std::optional<Duration> rebuild_next();

  // Unless the outcome is one of the first two, nothing has changed.
  Outcome take(const RunReport& report);
  Outcome forget(const std::string& name);

  [[nodiscard]] std::vector<JobState> states(JobTime now) const;
  [[nodiscard]] std::optional<JobState> state(const std::string& name, JobTime now) const;

  /// Grows with every change.
  [[nodiscard]] std::uint64_t version() const { return version_; }
  [[nodiscard]] JobModels models() const { return models_.get(); }

 private:
  bool load();
  void rebuild(Job& job, const JobModels& models);

  /// Whether changes can be stored, with all that is stored known, or else need not be.
  bool is_ready();

  /// Whether it is on disk, or none is wanted.
  bool write(const Store::Work& work);
  [[nodiscard]] Outcome success() const;

  [[nodiscard]] JobTime now() const { return {clocks_.wall(), clocks_.boot()}; }

  Store& store_;
  Clocks clocks_;
  Synchronized<JobModels> models_;
  std::optional<std::uint64_t> loaded_;  ///< which opening of the file
  mutable std::mutex changing_;  ///< held to change `jobs_`, and by other threads to read it
  std::map<std::string, Job> jobs_;
  std::deque<std::string> out_of_turn_;  ///< the jobs that wait for a replay
  Instant resting_until_;
  std::atomic<std::uint64_t> version_ = 0;
};

}  // namespace foreload
