#include "trackers/predictors/batch/auto/peak/model.hpp"

#include <map>

#include "trackers/predictors/batch/auto/peak/steady_growth.hpp"
#include "trackers/predictors/batch/auto/prepared_series.hpp"

namespace foreload::batch_auto {
namespace {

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
  }

  [[nodiscard]] double chance(double limit, std::size_t step) const override {
    if (!features_) return quantile(0.5, step) >= limit ? 1 : 0;
    const auto& [lead, quantiles, tail] = answer_at(*features_, step);
    return 1 - quantiles.chance_below(
                   lead.in_spreads(tail.to_network(series_.history().from_user(limit))));
  }

  [[nodiscard]] double quantile(double share, std::size_t step) const override {
    if (!features_) return std::max(series_.history().last, monthly_peak(step));
    const auto& [lead, quantiles, tail] = answer_at(*features_, step);
    return series_.history().to_user(
        tail.from_network(lead.from_spreads(quantiles.quantile(static_cast<float>(share)))));
  }

 private:
  using Answer = std::tuple<PeakLead, PeakQuantiles, PeakTail>;

  [[nodiscard]] double monthly_peak(std::size_t step) const {
    const auto after = monthly_peaks_.upper_bound(step);
    return after == monthly_peaks_.begin() ? -HUGE_VAL : std::prev(after)->second;
  }

  [[nodiscard]] const Answer& answer_at(const PeakFeatures& features, std::size_t step) const {
    if (const auto known = answers_.find(step); known != answers_.end()) return known->second;
    const Index steps = series_.step_for(step) + 1;
    PeakLead lead = features.lead(steps, series_.history().from_user(monthly_peak(step)));
    const Eigen::MatrixXf outputs = network_.outputs(network_.read_steps(summary_, lead.input));
    const PeakQuantiles quantiles(outputs.col(0), lead.input);
    if (monthly_peaks_.empty())
      follow_steady_growth(series_.history(), features.guesses(), steps, quantiles, lead);
    const PeakTail tail = features.tail(steps, lead.from_spreads(quantiles.quantile(0.5F)));
    return answers_.try_emplace(step, lead, quantiles, tail).first->second;
  }

  PreparedSeries series_;
  Network network_;
  std::map<std::size_t, double> monthly_peaks_;  ///< each record that a monthly job will set
  std::optional<PeakFeatures> features_;         ///< empty for a constant
  Eigen::MatrixXf summary_;
  mutable std::map<std::size_t, Answer> answers_;
};

}  // namespace

std::unique_ptr<PeakForecast> forecast_series_peak(std::span<const double> highs,
                                                   const ForecastRequest& request) {
  return std::make_unique<LearnedPeak>(highs, request);
}

}  // namespace foreload::batch_auto
