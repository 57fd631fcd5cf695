#include "cli/analysis/analysis.hpp"

#include <algorithm>

#include "core/signals/downsampler.hpp"
#include "core/signals/gap_counter.hpp"
#include "core/stats/autocorrelation.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t default_horizon = 30;
constexpr std::size_t min_forecasts = 30;
constexpr double clear_skill = 0.1;
constexpr double slight_skill = 0.04;  // less can come by chance

/// Correlations are taken over the newest steps, at most this many.
constexpr std::size_t max_steps = 1 << 20;

void count_gaps(const Trace& trace, Analysis& analysis) {
  GapCounter gaps(trace.step);
  std::size_t run = 0;
  const auto end_run = [&] {
    analysis.gaps += run > 0 ? 1 : 0;
    analysis.missing_steps += run;
    analysis.longest_gap = std::max(analysis.longest_gap, std::exchange(run, 0));
  };
  for (const Sample& sample : trace.samples) {
    run += gaps.missing_before(sample.time);
    if (std::isnan(sample.value)) {
      ++run;
    } else {
      ++analysis.samples;
      end_run();
    }
  }
  end_run();
}

/// The column with one value for each step, so that lags count time.
Column on_steps(const Trace& trace, const Column& column) {
  std::vector<Sample> samples = trace.samples;
  for (std::size_t row = 0; row < samples.size(); ++row) samples[row].value = column[row];
  const StepGrid grid{samples.back().time + trace.step.count() / 2, trace.step};
  const std::size_t steps = steps_before_origin(samples.front().time, grid);
  return summarise_steps(samples, grid, std::min(steps, max_steps));
}

/// Over a quarter of the history, up to a week; or up to 30 steps, if that is longer.
void find_basis(Analysis& analysis, const Zone* zone) {
  const Grid& grid = analysis.diagnosis.grid;
  ForecastRequest request = grid.request(1, Models::default_level);
  const std::size_t max_ahead = std::max(default_horizon, request.steps_in(std::chrono::weeks(1)));
  request.steps = std::clamp<std::size_t>(grid.steps() / 4, 1, max_ahead);
  request.zone = zone;
  analysis.basis = batch_predictors().make("auto")->basis(grid.series.front(), request);
  analysis.basis_span = static_cast<double>(request.steps) * grid.step;
}

Analysis::Verdict judge(const Evaluator& scores) {
  using Verdict = Analysis::Verdict;
  if (scores.count() < min_forecasts) return Verdict::too_short;
  const double skill = 1 - scores.against_best_naive();
  if (std::isnan(skill)) return Verdict::constant;
  if (skill >= clear_skill) return Verdict::predictable;
  return skill >= slight_skill ? Verdict::barely : Verdict::unpredictable;
}

}  // namespace

Analysis analyze(const Trace& trace, const std::string& tracker, std::optional<Horizon> horizon,
                 const Zone* zone) {
  Analysis analysis;
  analysis.name = trace.name();
  analysis.tracker = tracker;
  analysis.step = trace.step;
  count_gaps(trace, analysis);

  analysis.horizon = horizon ? horizon->steps(trace.step)
                             : std::clamp<std::size_t>(analysis.samples / 10, 1, default_horizon);
  const ModelRun run = run_models(trace, {{tracker}, {"auto"}, {analysis.horizon}});
  analysis.scores = run.horizons.front().evaluator;
  analysis.verdict = judge(analysis.scores);

  const Column values = values_of(trace);
  const Column ideal = hindsight_trend(trace);
  analysis.sample_noise = noise_index(values, ideal);
  analysis.trend_noise = noise_index(run.trend, ideal);

  const auto of_samples = autocorrelation(on_steps(trace, values));
  const auto of_trend = autocorrelation(on_steps(trace, run.trend));
  for (const std::size_t lag : {1U, 2U, 5U, 10U, 30U, 60U, 120U}) {
    if (2 * lag >= std::min(of_samples.size(), of_trend.size())) break;
    analysis.correlations.push_back({lag, of_samples[lag], of_trend[lag]});
  }
  analysis.period = find_period(of_samples);
  analysis.diagnosis = Diagnosis(trace, zone);
  find_basis(analysis, zone);
  return analysis;
}

}  // namespace foreload
