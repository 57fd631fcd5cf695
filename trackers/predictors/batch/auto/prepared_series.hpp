#pragma once

#include <algorithm>

#include "trackers/predictors/batch/auto/history.hpp"
#include "trackers/predictors/batch/auto/local_time.hpp"
#include "trackers/predictors/batch/auto/monthly_jobs.hpp"

namespace foreload::batch_auto {

/// One series, ready for a network. Its steps to come are local ones, counted from its last value.
class PreparedSeries {
 public:
  PreparedSeries(std::span<const double> means, const ForecastRequest& request)
      : local_(means, request),
        monthly_(extract_monthly_jobs(local_.means, request.step, local_.end,
                                      std::ranges::max(local_.places) + 1)),
        history_(local_.means, request.step, local_.end),
        skipped_(std::min(history_.trailing_gap, max_trailing_gap)) {}

  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] bool is_constant() const { return !(history_.unit > 0); }

  /// The step to come that stands for this one of the request.
  [[nodiscard]] Index step_for(std::size_t asked) const {
    return skipped_ + static_cast<Index>(local_.places[asked]);
  }
  [[nodiscard]] Index first_step() const { return skipped_; }
  [[nodiscard]] Index end_step() const { return skipped_ + std::ssize(monthly_); }
  [[nodiscard]] double monthly_job_at(std::size_t asked) const {
    return monthly_[local_.places[asked]];
  }

  /// What monthly jobs add to each step to come, in the history's units.
  [[nodiscard]] Array monthly_jobs() const {
    Array excess = Array::Zero(end_step());
    excess.tail(std::ssize(monthly_)) =
        (Eigen::Map<const Eigen::ArrayXd>(monthly_.data(), std::ssize(monthly_)) / history_.unit)
            .cast<float>();
    return excess;
  }

 private:
  /// Beyond this, a last value is too old for the rhythm to be worth counting on from it.
  static constexpr Index max_trailing_gap = 100'000;

  LocalSeries local_;
  std::vector<double> monthly_;
  History history_;
  Index skipped_;
};

}  // namespace foreload::batch_auto
