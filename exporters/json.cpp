#include "exporters/json.hpp"

#include <nlohmann/json.hpp>

#include "exporters/fields.hpp"

namespace foreload {
namespace {

using Json = nlohmann::ordered_json;

Json to_json(const FieldValue& value) {
  return std::visit([](const auto& each) { return Json(each); }, value);
}

/// Adds each of the fields that has a key.
template <class Subject>
Json with_fields(Json json, Fields<Subject> fields, const Subject& subject) {
  for (const Field<Subject>& field : fields) {
    if (!field.key.empty()) json[std::string(field.key)] = to_json(field.read(subject));
  }
  return json;
}

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// The object with a list `signals` at its end. A tree takes ten times the memory of its text, so
/// only one item is held as a tree at a time.
std::string dump_with_signals(Json object, const auto& signals, const auto& describe) {
  object["signals"] = Json::array();
  std::string text = dump(object);
  constexpr std::string_view closing = "]}\n";
  text.resize(text.size() - closing.size());
  for (const auto& signal : signals) {
    if (text.back() != '[') text += ',';
    (text += dump(describe(signal))).pop_back();
  }
  return std::move(text += closing);
}

Json identify(const Signal& signal) {
  Json labels = Json::object();
  for (const auto& [name, value] : signal.labels) labels[name] = value;
  return {{"signal", signal.name}, {"labels", std::move(labels)}};
}

Json describe(const Snapshot& snapshot, const SignalState& state, Instant now) {
  Json json = with_fields(identify(*state.signal), signal_fields(), {snapshot, state, now});
  snapshot.each_capacity_chance(state, now,
                                [&](const std::string& horizon, std::optional<double> chance) {
                                  json["capacity_chance"][horizon] = to_json(known(chance));
                                });
  json["trends"] = Json::object();
  snapshot.each_trend(state, now, [&](const std::string& tracker, std::optional<double> trend) {
    json["trends"][tracker] = to_json(known(trend));
  });
  json["forecasts"] = Json::array();
  snapshot.each_forecast(state, now, [&](const ExportedForecast& made) {
    json["forecasts"].push_back(with_fields({{"predictor", made.predictor},
                                             {"horizon", format_duration(made.horizon)},
                                             {"horizon_seconds", Seconds(made.horizon).count()}},
                                            forecast_fields(), made));
  });
  return json;
}

Json describe_agent(const Snapshot& snapshot, Instant now) {
  return with_fields({}, agent_fields(), {snapshot, now});
}

Json describe_load(const NodeStatus& status, Instant now) {
  Json json = with_fields({}, load_fields(), status.advice_at(now));
  json["age_seconds"] = to_json(age_of(status.sampled_at, now));
  return json;
}

Json describe(const JobState& job, Instant now) {
  return with_fields({{"job", job.name}}, job_fields(), {job, now});
}

Json describe(const JobStates& jobs, Instant now) {
  Json list = Json::array();
  for (const auto& job : jobs) list.push_back(describe(*job, now));
  return list;
}

Json describe(const PlanRow& row) {
  return {{"series", row.series},
          {"value", row.value},
          {"capacity", row.capacity},
          {"seconds_left", row.seconds_left()},
          {"earliest_seconds", row.earliest_seconds()},
          {"latest_seconds", row.latest_seconds()},
          {"chance", to_json(known(row.chance))}};
}

/// Empty if the signal's forecast has grown too old since the plan was made.
std::optional<PlanRow> row_of(const Snapshot& snapshot, const SignalState& state, Instant now) {
  const CapacityForecast* const forecast = snapshot.capacity_forecast(state, now);
  if (forecast == nullptr) return std::nullopt;
  return PlanRow{*forecast, state.signal->selector(),
                 state.sample_at(now).value_or(state.long_forecast->past.back()),
                 std::floor(snapshot.unix_at(now))};
}

Json describe(const Signal& signal, const ExplainedIncident& incident) {
  Json causes = Json::array();
  for (const Cause& cause : incident.causes) {
    causes.push_back({{"service", cause.service()},
                      {"cgroup", cause.cgroup},
                      {"resource", cause.resource},
                      {"value", cause.value},
                      {"usual", cause.usual}});
  }
  Json json{{"series", signal.selector()},
            {"start", std::llround(incident.start)},
            {"end", incident.is_open ? Json() : Json(std::llround(incident.end))},
            {"value", incident.value},
            {"expected", incident.expected},
            {"score", incident.score},
            {"peers", nullptr},
            {"causes", std::move(causes)},
            {"unit", name_of(signal.unit)}};
  json.update(identify(signal));
  return json;
}

/// The highest score first.
Json describe_incidents(const Snapshot& snapshot, Instant now, std::size_t most) {
  std::vector<std::pair<const Signal*, const ExplainedIncident*>> all;
  for (const SignalState& state : snapshot.signals) {
    const AnomalyState* const anomalies = snapshot.anomalies(state, now);
    if (anomalies == nullptr) continue;
    for (const ExplainedIncident& incident : anomalies->incidents)
      all.emplace_back(state.signal.get(), &incident);
  }
  std::ranges::stable_sort(all, std::greater(),
                           [](const auto& each) { return each.second->score; });
  Json list = Json::array();
  for (const auto& [signal, incident] : std::span(all).first(std::min(most, all.size())))
    list.push_back(describe(*signal, *incident));
  return list;
}

/// A chart has no room for more than a month of slots, so a longer curve is thinned.
Json describe_curves(const LongForecast& ahead) {
  const std::size_t stride = 1 + (ahead.steps - 1) / (30 * slots_in_day);
  Json curves = Json::object();
  for (std::size_t p = 0; p < ahead.curves.size(); ++p) {
    Json& points = curves[ahead.spec->batch.predictors[p]];
    for (std::size_t step = 0; step < ahead.steps; step += stride) {
      const Estimate& each = ahead.curve(p)[step];
      points.push_back({each.value, ahead.has_bounds ? Json(each.lower) : Json(),
                        ahead.has_bounds ? Json(each.upper) : Json()});
    }
  }
  Json past = Json::array();
  for (std::size_t step = ahead.past.size() % stride; step < ahead.past.size(); step += stride)
    past.push_back(ahead.past[step]);
  return {{"start", start_of(ahead.newest + 1)},
          {"step", (slot_length * stride).count()},
          {"past", std::move(past)},
          {"curves", std::move(curves)}};
}

}  // namespace

std::string render_signals(const Snapshot& snapshot, Instant now) {
  return dump_with_signals(
      describe_agent(snapshot, now), snapshot.signals,
      [&](const SignalState& state) { return describe(snapshot, state, now); });
}

std::string render_signal(const Snapshot& snapshot, const SignalState& state, Instant now) {
  return dump(describe(snapshot, state, now));
}

std::string render_curve(const LongForecast& ahead) {
  Json points = Json::array();
  for (Slot slot = ahead.newest; const auto& [value, lower, upper] : ahead.curve()) {
    points.push_back({{"time", std::llround(start_of(++slot))},
                      {"forecast", value},
                      {"lower", ahead.has_bounds ? Json(lower) : Json()},
                      {"upper", ahead.has_bounds ? Json(upper) : Json()}});
  }
  return dump({{"step_seconds", std::llround(Seconds(slot_length).count())},
               {"points", std::move(points)}});
}

std::string render_plan(const Snapshot& snapshot, Instant now) {
  Json list = Json::array();
  for (const SignalState* state : snapshot.plan) {
    if (const auto row = row_of(snapshot, *state, now)) list.push_back(describe(*row));
  }
  return dump(list);
}

std::string render_incidents(const Snapshot& snapshot, Instant now) {
  constexpr std::size_t max_listed = 1000;
  return dump(describe_incidents(snapshot, now, max_listed));
}

std::string render_load(const NodeStatus& status, Instant now) {
  return dump(describe_load(status, now));
}

std::string render_page(const Snapshot& snapshot, const PageContent& content, Instant now) {
  Json answer = describe_agent(snapshot, now);
  answer["now"] = snapshot.unix_at(now);
  answer["signal_count"] = content.signal_count;
  answer["fresh"] = snapshot.is_sampling(now);
  answer["load"] = describe_load(snapshot, now);
  answer["jobs"] = describe(content.jobs, now);
  answer["plan"] = Json::array();
  for (const SignalState* state : content.plan) {
    const auto row = row_of(snapshot, *state, now);
    if (!row) continue;
    Json& entry = answer["plan"].emplace_back(describe(*row));
    entry.update(identify(*state->signal));
    entry["unit"] = name_of(state->signal->unit);
  }
  constexpr std::size_t max_incidents = 8;
  answer["incidents"] = describe_incidents(snapshot, now, max_incidents);
  answer["problems"] = Json::array();
  for (const CollectorHealth& collector : snapshot.collectors) {
    if (!collector.problem.empty()) answer["problems"].push_back(collector.problem);
    if (!collector.notice.empty()) answer["problems"].push_back(collector.notice);
  }
  return dump_with_signals(std::move(answer), content.signals, [&](const SignalState* state) {
    Json signal = describe(snapshot, *state, now);
    if (content.days) {
      signal["long_forecast"] = describe_curves(*snapshot.long_forecast(*state, now));
    } else {
      Json& points = signal["history"] = Json::array();  // oldest first; NaN is written as null
      for (const auto& [sample, trend] : state->recent)
        points.push_back({state->recent_base + sample, state->recent_base + trend});
    }
    return signal;
  });
}

std::string render_jobs(const JobStates& jobs, Instant now) {
  return dump({{"jobs", describe(jobs, now)}});
}

std::string render_job(const JobState& job, std::optional<double> deadline, Instant now) {
  Json json = describe(job, now);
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
