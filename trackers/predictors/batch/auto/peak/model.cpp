#include "trackers/predictors/batch/auto/peak/model.hpp"

#include <map>
#include <numeric>

#include "trackers/predictors/batch/auto/peak/head.hpp"
#include "trackers/predictors/batch/auto/peak/surges.hpp"
#include "trackers/predictors/batch/auto/prepared_series.hpp"

namespace foreload::batch_auto {
namespace {

/// The distribution of one lead's peak, which is the higher of the usual one and a surge's.
struct Answer {
  [[nodiscard]] float usual(float share) const {
    return lead.from_spreads(quantiles.quantile(share));
  }

  [[nodiscard]] float chance_below(float value) const {
    return quantiles.chance_below(lead.in_spreads(value)) *
           (1 - surges.chance(value, usual_median, steps));
  }

  [[nodiscard]] float quantile(float share) const {
    float low = usual(share);
    float high = std::max(usual((1 + share) / 2), surges.bound(usual_median));
    for (int halving = 0; halving < 40; ++halving) {
      const float middle = std::midpoint(low, high);
      (chance_below(middle) < share ? low : high) = middle;
    }
    return low;
  }

  Index steps;
  PeakLead lead;
  PeakQuantiles quantiles;
  Surges surges;
  float usual_median = usual(0.5F);
};

/// The network is asked about a step when that is first needed.
class LearnedPeak final : public PeakForecast {
 public:
  LearnedPeak(std::span<const double> highs, const ForecastRequest& request)
      : series_(highs, request), network_(PeakQuantiles::layers(), peak_weights()) {
    const History& history = series_.history();
    double highest = -HUGE_VAL;
    for (std::size_t step = 0; step < request.steps; ++step) {
      const double job = series_.monthly_job_at(step);
      if (job <= 0) continue;
      const Index week = std::min(history.spans.week, history.size());
      const double peak =
          history.to_user(newest(history.x, week)[series_.step_for(step) % week]) + job;
      if (peak > highest) monthly_peaks_[step] = highest = peak;
    }
    if (series_.is_constant()) return;
    features_.emplace(history);
    summary_ = network_.read_series(features_->series_input()).second;
    surges_ = {history, *features_};
  }

  [[nodiscard]] double chance(double limit, std::size_t step) const override {
    if (!features_) return quantile(0.5, step) >= limit ? 1 : 0;
    return 1 - answer_at(*features_, step).chance_below(series_.history().from_user(limit));
  }

  [[nodiscard]] double quantile(double share, std::size_t step) const override {
    if (!features_) return std::max(series_.history().last, monthly_peak(step));
    return series_.history().to_user(
        answer_at(*features_, step).quantile(static_cast<float>(share)));
  }

 private:
  [[nodiscard]] double monthly_peak(std::size_t step) const {
    const auto after = monthly_peaks_.upper_bound(step);
    return after == monthly_peaks_.begin() ? -HUGE_VAL : std::prev(after)->second;
  }

  [[nodiscard]] const Answer& answer_at(const PeakFeatures& features, std::size_t step) const {
    if (const auto known = answers_.find(step); known != answers_.end()) return known->second;
    const Index steps = series_.step_for(step) + 1;
    const PeakLead lead = features.lead(steps, series_.history().from_user(monthly_peak(step)));
    const Eigen::MatrixXf outputs = network_.outputs(network_.read_steps(summary_, lead.input));
    const Answer answer{steps, lead, {outputs.col(0), lead.input}, surges_};
    return answers_.emplace(step, answer).first->second;
  }

  PreparedSeries series_;
  Network network_;
  std::map<std::size_t, double> monthly_peaks_;  ///< each record that a monthly job will set
  std::optional<PeakFeatures> features_;         ///< empty for a constant
  Eigen::MatrixXf summary_;
  Surges surges_;
  mutable std::map<std::size_t, Answer> answers_;
};

}  // namespace

std::unique_ptr<PeakForecast> forecast_series_peak(std::span<const double> highs,
                                                   const ForecastRequest& request) {
  return std::make_unique<LearnedPeak>(highs, request);
}

}  // namespace foreload::batch_auto
