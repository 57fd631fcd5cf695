#include <fmt/core.h>

#include "cli/analysis/analysis.hpp"
#include "cli/analysis/diagnosis_report.hpp"
#include "cli/report/json_output.hpp"
#include "cli/report/table.hpp"

namespace foreload {
namespace {

std::string_view name_of(Analysis::Verdict verdict) {
  switch (verdict) {
    case Analysis::Verdict::too_short: return "too short";
    case Analysis::Verdict::constant: return "constant";
    case Analysis::Verdict::unpredictable: return "unpredictable";
    case Analysis::Verdict::barely: return "barely predictable";
    case Analysis::Verdict::predictable: break;
  }
  return "predictable";
}

std::string span_of(std::size_t steps, const Analysis& analysis) {
  return fmt::format("{} ({})", format_step(static_cast<double>(steps) * analysis.step),
                     counted(steps, "step"));
}

std::string describe_verdict(const Analysis& analysis) {
  if (analysis.verdict == Analysis::Verdict::too_short)
    return "Too short to judge: too few forecasts can be scored.";
  if (analysis.verdict == Analysis::Verdict::constant)
    return "Constant: its samples do not change, so there is nothing to forecast.";
  const double skill = 1 - analysis.scores.against_best_naive();
  const std::string_view opening =
      analysis.verdict == Analysis::Verdict::predictable ? "Predictable" : "Barely predictable";
  return fmt::format(
      "{}. Looking {} ahead, auto forecasts its trend with\n{} {} error than the best naive "
      "guess, and its 90% bounds cover {} of outcomes.",
      analysis.verdict == Analysis::Verdict::unpredictable ? "Not predictable" : opening,
      span_of(analysis.horizon, analysis), percent(std::abs(skill)), skill >= 0 ? "less" : "more",
      percent(analysis.scores.coverage()));
}

std::string describe_noise(const Analysis& analysis) {
  if (std::isnan(analysis.sample_noise)) return "none; it is always 0.";
  std::string_view meaning = "Even the raw samples are calm enough to act on";
  if (analysis.sample_noise > too_noisy)
    meaning = "The samples are too noisy to act on, but the trend is not";
  if (analysis.trend_noise > too_noisy) meaning = "Even the trend is noisy, so expect wide bounds";
  return fmt::format("index {} before tracking and {} after {}; over {} is noisy.\n        {}.",
                     fixed(analysis.sample_noise, 2), fixed(analysis.trend_noise, 2),
                     analysis.tracker, too_noisy, meaning);
}

std::string describe_gaps(const Analysis& analysis) {
  if (analysis.gaps == 0) return "none.";
  const auto missing = static_cast<double>(analysis.missing_steps);
  return fmt::format("{}, making up {} of the time; the longest is {}.", analysis.gaps,
                     percent(missing / (missing + static_cast<double>(analysis.samples)), 1),
                     span_of(analysis.longest_gap, analysis));
}

ReportTable correlation_table(const Analysis& analysis) {
  ReportTable table{"Autocorrelation: how much now says about later, from 1 (all) to 0 (nothing)",
                    {{"steps later"}, {"samples"}, {"trend"}}};
  for (const auto& [lag, samples, trend] : analysis.correlations) {
    table.rows[0].push_back(std::to_string(lag));
    table.rows[1].push_back(fixed(samples, 2));
    table.rows[2].push_back(fixed(trend, 2));
  }
  return table;
}

}  // namespace

std::string render_text(const Analysis& analysis, const Zone& zone) {
  return fmt::format(
      "{}: {}, one every {}\n\n{}\n\nNoise:  {}\nPeriod: {}\nGaps:   {}\nAhead:  a forecast of the "
      "next {} is {}.\n{}{}{}",
      analysis.name, counted(analysis.samples, "sample"), format_step(analysis.step),
      describe_verdict(analysis), describe_noise(analysis),
      analysis.period ? fmt::format("it repeats every {}.", span_of(*analysis.period, analysis))
                      : "none found.",
      describe_gaps(analysis), format_step(analysis.basis_span), analysis.basis,
      describe_events(analysis.diagnosis, zone),
      analysis.correlations.empty() ? "" : '\n' + correlation_table(analysis).text(),
      describe_tests(analysis.diagnosis));
}

std::string render_json(const Analysis& analysis) {
  JsonOutput correlations = JsonOutput::array();
  for (const auto& [lag, samples, trend] : analysis.correlations) {
    correlations.push_back({{"lag", lag}, {"samples", samples}, {"trend", trend}});
  }
  JsonOutput json{
      {"series", analysis.name},
      {"samples", analysis.samples},
      {"step_seconds", analysis.step.count()},
      {"verdict", name_of(analysis.verdict)},
      {"tracker", analysis.tracker},
      {"horizon_steps", analysis.horizon},
      {"skill", 1 - analysis.scores.against_best_naive()},
      {"coverage", analysis.scores.coverage()},
      {"noise_index", {{"samples", analysis.sample_noise}, {"trend", analysis.trend_noise}}},
      {"period_steps", analysis.period ? JsonOutput(*analysis.period) : JsonOutput()},
      {"period_seconds",
       analysis.period ? JsonOutput(static_cast<double>(*analysis.period) * analysis.step.count())
                       : JsonOutput()},
      {"gaps",
       {{"count", analysis.gaps},
        {"missing_steps", analysis.missing_steps},
        {"longest_steps", analysis.longest_gap}}},
      {"acf", correlations},
      {"basis", analysis.basis},
  };
  add_to(json, analysis.diagnosis);
  return printed(json);
}

}  // namespace foreload
