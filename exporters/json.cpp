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

/// Adds `lower`, `upper` and the score.
Json with_record(Json json, const std::optional<Bounds>& bounds, const Score& score) {
  json["lower"] = bounds ? Json(bounds->lower) : Json();
  json["upper"] = bounds ? Json(bounds->upper) : Json();
  json["error"] = or_null(score.error);
  json["skill"] = or_null(score.skill);
  json["coverage"] = or_null(score.coverage);
  return json;
}

Json describe_forecasts(const Snapshot& snapshot, const SignalState& state, Instant now) {
  Json forecasts = Json::array();
  snapshot.each_forecast(state, now, [&](const auto& spec, Duration ahead, const Forecast& made) {
    forecasts.push_back(with_record({{"predictor", spec},
                                     {"horizon", format_duration(ahead)},
                                     {"horizon_seconds", Seconds(ahead).count()},
                                     {"forecast", made.value}},
                                    made.bounds, made.score));
  });
  return forecasts;
}

Json describe(const Snapshot& snapshot, const SignalState& state, Instant now) {
  Json labels = Json::object();
  for (const auto& [name, value] : state.signal->labels) labels[name] = value;
  Json trends = Json::object();
  for (std::size_t i = 0; i < state.trends.size(); ++i) {
    trends[state.pace->models.trackers[i]] = or_null(state.trend_at(now, i));
  }
  if (const Outlook* outlook = snapshot.outlook(state, now))
    trends["mean"] = or_null(outlook->mean());
  return {
      {"signal", state.signal->name},
      {"labels", std::move(labels)},
      {"unit", name_of(state.signal->unit)},
      {"capacity", or_null(state.capacity)},
      {"time_to_capacity_seconds", or_null(snapshot.seconds_to_capacity(state, now))},
      {"interval_seconds", Seconds(state.interval()).count()},
      {"sample", or_null(state.sample_at(now))},
      {"age_seconds", age_of(state.sampled_at, now)},
      {"peak", or_null(state.peak_at(now))},
      {"trend", or_null(state.trend_at(now))},
      {"trends", std::move(trends)},
      {"direction", state.trend_at(now) ? Json(name_of(state.movement.direction())) : Json()},
      {"forecasts", describe_forecasts(snapshot, state, now)},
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
      {"level", snapshot.level},
      {"age_seconds", age_of(snapshot.sampled_at, now)},
      {"signals", Json::array()},
  };
}

Json describe(const JobState& job, double level) {
  Json json =
      with_record({{"job", job.name},
                   {"runs", job.runs},
                   {"forecast", job.next ? Json(job.next->seconds) : Json()}},
                  job.next ? std::optional(job.next->bounds(level)) : std::nullopt, job.score);
  json.update({{"level", level},
               {"last", or_null(job.last)},
               {"running", job.running},
               {"elapsed", or_null(job.elapsed)},
               {"overdue", job.overdue}});
  return json;
}

Json describe(std::span<const JobState> jobs, double level) {
  Json list = Json::array();
  for (const JobState& job : jobs) list.push_back(describe(job, level));
  return list;
}

Json describe_curves(const Outlook& outlook) {
  Json curves = Json::object();
  for (std::size_t p = 0; p < outlook.curves.size(); ++p) {
    Json& points = curves[outlook.models->predictors[p]];
    for (const Estimate& each : outlook.curve(p)) {
      points.push_back({each.value, outlook.has_bounds ? Json(each.lower) : Json(),
                        outlook.has_bounds ? Json(each.upper) : Json()});
    }
  }
  return {{"start", start_of(outlook.newest + 1)},
          {"step", slot_length.count()},
          {"past", outlook.past},
          {"curves", std::move(curves)}};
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

std::string render_page(const Snapshot& snapshot, const PageContent& content, Instant now) {
  Json answer = describe_agent(snapshot, now);
  answer["now"] = snapshot.unix_at(now);
  answer["signal_count"] = content.signal_count;
  answer["fresh"] = snapshot.is_fresh(snapshot.sampled_at, now);
  answer["load"] = describe_load(snapshot, now);
  answer["jobs"] = describe(content.jobs, snapshot.level);
  answer["problems"] = Json::array();
  for (const CollectorHealth& collector : snapshot.collectors) {
    if (!collector.problem.empty()) answer["problems"].push_back(collector.problem);
  }
  for (const SignalState* state : content.signals) {
    Json signal = describe(snapshot, *state, now);
    if (content.days) {
      signal["outlook"] = describe_curves(*state->outlook);
    } else {
      Json& points = signal["history"] = Json::array();  // oldest first; NaN is written as null
      for (Tick tick = state->history.oldest(); tick <= state->history.newest(); ++tick)
        points.push_back({state->history.at(tick).sample, state->history.at(tick).trend});
    }
    answer["signals"].push_back(std::move(signal));
  }
  return dump(answer);
}

std::string render_jobs(std::span<const JobState> jobs, double level) {
  return dump({{"jobs", describe(jobs, level)}});
}

std::string render_job(const JobState& job, double level, std::optional<double> deadline) {
  Json json = describe(job, level);
  if (deadline) {
    json["deadline"] = *deadline;
    json["chance"] = job.next ? Json(job.next->chance_within(*deadline)) : Json();
  }
  return dump(json);
}

std::string render_ranks(std::span<const Rank> ranks, std::span<const std::string> unranked) {
  Json providers = Json::array();
  for (const auto& [name, mean, success, verdict] : ranks) {
    providers.push_back({{"provider", name},
                         {"forecast", mean.value},
                         {"lower", mean.lower},
                         {"upper", mean.upper},
                         {"success", success},
                         {"verdict", name_of(verdict)}});
  }
  return dump({{"best", ranks.front().verdict == Verdict::best ? Json(ranks.front().name) : Json()},
               {"recommendation", recommendation(ranks)},
               {"providers", std::move(providers)},
               {"unranked", std::vector(unranked.begin(), unranked.end())}});
}

Response refuse(unsigned status, std::string_view message) {
  return respond(status, json_type, dump({{"error", message}}));
}

}  // namespace foreload
