#include <nlohmann/json.hpp>

#include "offline/backtest/report.hpp"

namespace foreload {
namespace {

using Json = nlohmann::ordered_json;  // it writes NaN as null

Json describe(const TrackerMeasures& measures) {
  return {{"distance", measures.distance},
          {"relative_distance", measures.relative_distance},
          {"noise_index", measures.noise_index},
          {"delay_steps", measures.delay}};
}

Json describe(const PredictorMeasures& measures) {
  return {{"forecasts", measures.forecasts},
          {"error", measures.error},
          {"against_hold", measures.against_hold},
          {"skill", 1 - measures.against_naive},
          {"relative_error", measures.relative_error},
          {"delay_steps", measures.delay},
          {"coverage", measures.coverage}};
}

/// The overall measures, then each series' own.
template <class Result>
Json with_measures(Json json, const Result& result) {
  json.update(describe(result.overall));
  for (const auto& measures : result.series) json["series"].push_back(describe(measures));
  return json;
}

}  // namespace

std::string render_json(const Backtest& test) {
  Json json{
      {"winner",
       {{"tracker", test.trackers.front().spec}, {"predictor", test.predictors.front().spec}}},
      {"config", summarise(test).config},
      {"level", test.options.level}};
  for (const Trace& trace : test.traces) {
    json["series"].push_back({{"file", trace.file},
                              {"name", trace.name},
                              {"samples", trace.samples.size()},
                              {"step_seconds", trace.step.count()}});
  }
  for (const TrackerResult& result : test.trackers) {
    json["trackers"].push_back(with_measures({{"tracker", result.spec}}, result));
  }
  for (const PredictorResult& result : test.predictors) {
    Json predictor{{"predictor", result.spec},
                   {"against_hold", result.against_hold},
                   {"skill", 1 - result.against_naive}};
    for (std::size_t h = 0; h < result.horizons.size(); ++h) {
      predictor["horizons"].push_back(
          with_measures({{"horizon", test.options.horizons[h].in_words()},
                         {"worst", result.horizons[h].worst},
                         {"worst_skill", 1 - result.horizons[h].worst_against_naive}},
                        result.horizons[h]));
    }
    json["predictors"].push_back(std::move(predictor));
  }
  return json.dump(2) + '\n';
}

}  // namespace foreload
