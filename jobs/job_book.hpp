#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "jobs/job.hpp"
#include "store/archive.hpp"

namespace foreload {

/// Every job. One thread changes it, and waits for the disk as it does; any may read it, and never
/// waits for the disk.
class JobBook {
 public:
  enum class Outcome : std::uint8_t {
    stored,
    in_memory_only,
    not_stored,
    too_many_jobs,
    no_such_job
  };

  explicit JobBook(Archive& archive) : archive_(archive) {}

  /// Call it before anything else, and while no other thread is at work. Another predictor or zone
  /// makes every model again.
  void configure(JobModels models);

  // Unless the outcome is one of the first two, nothing has changed.
  Outcome take(const RunReport& report);
  Outcome forget(const std::string& name);

  [[nodiscard]] std::vector<JobState> states(double now) const;
  [[nodiscard]] std::optional<JobState> state(const std::string& name, double now) const;

  /// Grows with every change.
  [[nodiscard]] std::uint64_t version() const { return version_; }
  [[nodiscard]] const JobModels& models() const { return models_; }

 private:
  bool load();

  /// Whether changes can be stored, with all that is stored known, or else need not be.
  bool is_ready();

  /// Whether it is on disk, or none is wanted.
  bool store(const Archive::Work& work);
  [[nodiscard]] Outcome success() const;

  Archive& archive_;
  JobModels models_;
  std::optional<std::uint64_t> loaded_;  ///< which opening of the file
  mutable std::mutex changing_;  ///< held to change `jobs_`, and by other threads to read it
  std::map<std::string, Job> jobs_;
  std::atomic<std::uint64_t> version_ = 0;
};

}  // namespace foreload
