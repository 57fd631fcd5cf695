#pragma once

#include <memory>

#include "jobs/report.hpp"
#include "jobs/settings.hpp"
#include "predictors/duration/model.hpp"
#include "store/run_table.hpp"
#include "text/zone.hpp"

namespace foreload {

/// What a job's model is made with.
struct JobModels {
  JobSettings settings;
  double level = 0.9;
  std::shared_ptr<const Zone> zone;

  [[nodiscard]] Start start_at(double time) const { return {time, zone->time_of_day(time)}; }

  friend bool operator==(const JobModels&, const JobModels&) = default;
};

/// All that the exporters say of a job.
struct JobState {
  std::string name;
  double level = 0;
  std::size_t runs = 0;  ///< that are kept, and finished well
  std::optional<double> last{};
  std::optional<DurationForecast> next{};  ///< of a run that starts now
  std::optional<Bounds> bounds{};          ///< of that forecast
  Score score{};

  std::size_t running = 0;
  std::optional<double> elapsed{};  ///< of the one that has run longest
  bool overdue = false;             ///< one has outlasted the upper bound for its own start
};

/// One job's kept runs, and the model that has learnt the successful ones.
class Job {
 public:
  /// A run is not called overdue on less evidence.
  static constexpr std::size_t runs_before_overdue = 3;

  Job(std::vector<RunRecord> runs, JobModels models);

  [[nodiscard]] const JobModels& models() const { return models_; }
  [[nodiscard]] const std::vector<RunRecord>& runs() const { return runs_; }

  /// The record that this report adds or completes; none if it says nothing new. A report belongs
  /// to the run with its id or, if it has none, to one that is running since the same start, or
  /// since any if it gives none.
  [[nodiscard]] std::optional<RunRecord> record_of(const RunReport& report) const;

  /// The numbers of the runs that make way for this record: the oldest, except that failed
  /// and unfinished runs never take more than half of the places.
  [[nodiscard]] std::vector<std::int64_t> displaced_by(const RunRecord& record) const;

  /// The runs as they are with this record.
  [[nodiscard]] std::vector<RunRecord> runs_with(const RunRecord& record) const;

  /// Takes the record, unless it overlaps a run that is already learnt. The model must then be made
  /// again, so that each forecast is scored on only what was known at its start.
  bool try_to_add(const RunRecord& record);

  [[nodiscard]] JobState state(std::string name, double now) const;

 private:
  /// Those of the runs that are going on, oldest first.
  [[nodiscard]] std::vector<double> running_since(double now) const;

  JobModels models_;
  std::vector<RunRecord> runs_;
  DurationModel model_;
  Evaluator evaluator_;
};

}  // namespace foreload
