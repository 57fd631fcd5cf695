#pragma once

#include <map>
#include <memory>

#include "agent/jobs/report.hpp"
#include "agent/store/run_table.hpp"
#include "core/runtime/clock.hpp"
#include "core/text/zone.hpp"
#include "exporters/snapshot/job_state.hpp"
#include "trackers/predictors/duration/job_settings.hpp"
#include "trackers/predictors/duration/model.hpp"

namespace foreload {

/// What a job's model is made with.
struct JobModels {
  JobSettings settings;
  double level = 0.9;
  std::shared_ptr<const Zone> zone;

  [[nodiscard]] Start start_at(double time) const { return {time, zone->time_of_day(time)}; }

  friend bool operator==(const JobModels&, const JobModels&) = default;
};

/// One moment, by both clocks.
struct JobTime {
  double unix_time = 0;
  Instant boot;

  /// When a run with this start began, if the wall clock has not stepped since.
  [[nodiscard]] Instant boot_at(double start) const {
    constexpr double max_seconds = 1e9;
    const Seconds age(std::clamp(unix_time - start, -max_seconds, max_seconds));
    return boot - std::chrono::round<Instant::duration>(age);
  }
};

/// One job's kept runs, and the model that has learnt the successful ones.
class Job {
 public:
  /// A run is not called overdue on less evidence.
  static constexpr std::size_t runs_before_overdue = 3;

  Job(std::vector<RunRecord> runs, JobModels models, JobTime now);

  /// The same job, with a model that has gone through all its runs again.
  [[nodiscard]] Job replayed(JobModels models) const;

  [[nodiscard]] const JobModels& models() const { return models_; }
  [[nodiscard]] std::span<const RunRecord> runs() const { return runs_; }

  /// The record that this report adds or completes; none if it says nothing new. A report belongs
  /// to the run with its id or, if it has none, to one that is running since the same start, or
  /// since any if it gives none.
  [[nodiscard]] std::optional<RunRecord> record_of(const RunReport& report) const;

  /// The numbers of the runs that make way for this record: the oldest, except that failed
  /// and unfinished runs never take more than half of the places.
  [[nodiscard]] std::vector<std::int64_t> displaced_by(const RunRecord& record) const;

  /// Takes the record, without going through the runs again in the model. False if the model
  /// learnt it out of turn or could not score it, which `replayed` would put right.
  bool add(const RunRecord& record, JobTime now);

  [[nodiscard]] JobState state(std::string name, JobTime now) const;

 private:
  struct RunningRun {
    double start = 0;
    Instant began;  ///< its age is measured from this, so that no step of the wall clock changes it
    std::optional<IssuedForecast> forecast{};
  };

  /// The running runs that have not been given up, oldest first.
  [[nodiscard]] std::vector<RunningRun> running_runs(double now) const;

  /// As the model takes them, for a run that starts now.
  [[nodiscard]] std::vector<Start> starts_of(std::span<const RunningRun> runs, JobTime now) const;

  JobModels models_;
  std::vector<RunRecord> runs_;
  std::map<std::int64_t, RunningRun> running_;  ///< by number
  DurationModel model_;
  Evaluator evaluator_;
};

}  // namespace foreload
