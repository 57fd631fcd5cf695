#include "exporters/json.hpp"

#include <nlohmann/json.hpp>

namespace foreload {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(std::optional<double> value) {
  return value ? Json(*value) : Json();
}

Json age_of(std::optional<Instant> time, Instant now) {
  return time ? Json(Seconds(now - *time).count()) : Json();
}

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json describe_forecasts(const Snapshot& snapshot, const SignalState& state) {
  Json forecasts = Json::array();
  if (state.forecasts.empty()) return forecasts;
  const Models& models = snapshot.models;
  for (std::size_t p = 0; p < models.predictors.size(); ++p) {
    for (std::size_t h = 0; h < models.horizons.size(); ++h) {
      const Forecast& forecast = state.forecasts[models.index(p, h)];
      forecasts.push_back({
          {"predictor", models.predictors[p]},
          {"horizon", format_duration(snapshot.horizon(h))},
          {"horizon_seconds", Seconds(snapshot.horizon(h)).count()},
          {"forecast", forecast.value},
          {"lower", forecast.bounds ? Json(forecast.bounds->lower) : Json()},
          {"upper", forecast.bounds ? Json(forecast.bounds->upper) : Json()},
          {"error", or_null(forecast.score.error)},
          {"skill", or_null(forecast.score.skill)},
          {"coverage", or_null(forecast.score.coverage)},
      });
    }
  }
  return forecasts;
}

Json describe(const Snapshot& snapshot, const SignalState& state, Instant now) {
  Json labels = Json::object();
  for (const auto& [name, value] : state.signal->labels) labels[name] = value;
  Json trends = Json::object();
  for (std::size_t i = 0; i < state.trends.size(); ++i) {
    trends[snapshot.models.trackers[i]] = or_null(state.trends[i]);
  }
  return {
      {"signal", state.signal->name},
      {"labels", std::move(labels)},
      {"unit", name_of(state.signal->unit)},
      {"capacity", or_null(state.capacity)},
      {"sample", or_null(snapshot.sample(state, now))},
      {"age_seconds", age_of(state.sampled_at, now)},
      {"peak", or_null(snapshot.peak(state, now))},
      {"trend", or_null(state.trends.front())},
      {"trends", std::move(trends)},
      {"direction", state.trends.front() ? Json(name_of(state.movement.direction())) : Json()},
      {"forecasts", describe_forecasts(snapshot, state)},
  };
}

Json describe_load(const Snapshot& snapshot, Instant now) {
  const Advice advice = snapshot.advice_at(now);
  return {
      {"load", or_null(advice.load)},
      {"forecast", or_null(advice.forecast)},
      {"bottleneck", advice.bottleneck ? Json(advice.bottleneck->id()) : Json()},
      {"state", name_of(advice.state)},
      {"weight", advice.weight},
      {"shed", advice.shed},
      {"age_seconds", age_of(snapshot.sampled_at, now)},
  };
}

Json describe_agent(const Snapshot& snapshot, Instant now) {
  return {
      {"interval_seconds", Seconds(snapshot.interval).count()},
      {"level", snapshot.models.level},
      {"age_seconds", age_of(snapshot.sampled_at, now)},
      {"signals", Json::array()},
  };
}

}  // namespace

std::string render_signals(const Snapshot& snapshot, Instant now) {
  Json answer = describe_agent(snapshot, now);
  for (const SignalState& state : snapshot.signals) {
    answer["signals"].push_back(describe(snapshot, state, now));
  }
  return dump(answer);
}

std::string render_signal(const Snapshot& snapshot, const SignalState& state, Instant now) {
  return dump(describe(snapshot, state, now));
}

std::string render_load(const Snapshot& snapshot, Instant now) {
  return dump(describe_load(snapshot, now));
}

std::string render_history(const Snapshot& snapshot, std::span<const SignalState* const> chosen,
                           Instant now) {
  Json answer = describe_agent(snapshot, now);
  answer["predictors"] = snapshot.models.predictors;
  answer["signal_count"] = snapshot.signals.size();
  answer["fresh"] = snapshot.is_fresh(snapshot.sampled_at, now);
  answer["load"] = describe_load(snapshot, now);
  answer["problems"] = Json::array();
  for (const CollectorHealth& collector : snapshot.collectors) {
    if (!collector.problem.empty()) answer["problems"].push_back(collector.problem);
  }
  for (const SignalState* state : chosen) {
    Json points = Json::array();  // oldest first; NaN is written as null
    for (Tick tick = state->history.oldest(); tick <= state->history.newest(); ++tick) {
      points.push_back({state->history.at(tick).sample, state->history.at(tick).trend});
    }
    Json signal = describe(snapshot, *state, now);
    signal["history"] = std::move(points);
    answer["signals"].push_back(std::move(signal));
  }
  return dump(answer);
}

std::string render_error(std::string_view message) {
  return dump({{"error", message}});
}

}  // namespace foreload
