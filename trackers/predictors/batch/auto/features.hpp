#pragma once

// The network's inputs. The product and the trainer both compute them here.

#include "trackers/predictors/batch/auto/candidates.hpp"

namespace foreload::batch_auto {

/// Inputs and outcomes are cut off here, in units of the scale.
constexpr float max_value = 1e5F;

/// The mixture has a kernel on each candidate, and on four values from the past.
constexpr Index kernel_count = Candidates::count + 4;

/// Each candidate is replayed from six moments. The last two also score its peak.
constexpr Index replay_count = 6;
constexpr Index record_rows = replay_count + 2;
constexpr Index record_size = record_rows * Candidates::count;

/// Each step has a record too: every candidate's error at that time of the day or the week in three
/// of the replays, and its distance from the other candidates.
constexpr Index phase_replay_count = 3;
constexpr Index step_record_rows = phase_replay_count + 1;

constexpr Index fact_count = 104;
constexpr Index series_input_size = record_size + fact_count;
constexpr Index step_input_size = kernel_count + 2 * phase_replay_count + 10;

/// Some coming steps, a column for each. Values are in units of `Features::scale`.
struct StepInputs {
  explicit StepInputs(Index steps)
      : centres(kernel_count, steps),
        spreads(steps),
        records(step_record_rows * Candidates::count, steps),
        inputs(step_input_size, steps) {}

  Eigen::ArrayXXf centres;  ///< of the kernels
  Array spreads;            ///< how far those lie apart
  Eigen::MatrixXf records;
  Eigen::MatrixXf inputs;
};

class Features {
 public:
  /// The history is not constant, and must outlive this. `ahead` is the furthest step to be asked.
  Features(const History& history, Index ahead);

  /// Adds what is known to be coming to every candidate.
  void expect(const Array& excess) {
    if ((excess != 0).any()) paths_.colwise() += excess;
  }

  /// Each candidate's track record, and then facts about the series.
  [[nodiscard]] const Eigen::VectorXf& series_input() const { return series_input_; }

  /// For these coming steps, counted from 0 and in order.
  [[nodiscard]] StepInputs step_inputs(std::span<const Index> steps) const;

  /// A typical error of the better candidates, in the history's units.
  [[nodiscard]] float scale() const { return scale_; }

  [[nodiscard]] const Candidates& candidates() const { return candidates_; }

 private:
  void replay_candidates();
  void add_levels();
  void add_movement();
  void add_precedents();
  void add_calendar();
  void add(float fact) { series_input_[filled_++] = fact; }
  void add_value(float value);
  void add_age(Index steps);

  /// The lower of the last two days' values at this step's time, which has a job but no accident.
  [[nodiscard]] float recurring_at(Index step) const;

  const History& history_;
  Candidates candidates_;
  Paths paths_;
  Eigen::Array3f usual_;  ///< a low value of the last week, its mean, and a high one
  /// The absolute errors of three replays, by step. The second's are the means over its days.
  std::array<Paths, phase_replay_count> errors_by_phase_;
  float scale_ = 1;
  Eigen::VectorXf series_input_{series_input_size};
  Index filled_ = 0;  ///< of `series_input_`
};

}  // namespace foreload::batch_auto
