#include "exporters/lookups.hpp"

#include <ranges>

#include "core/signals/descriptor.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"
#include "exporters/json.hpp"

namespace foreload {
namespace {

/// More charts than this are slow to draw and too many to read; the page has a filter.
constexpr std::size_t max_charts = 36;
constexpr std::size_t max_long_charts = 18;
constexpr std::size_t max_plan_rows = 6;

/// How many of the signal's labels the query gives; none if it gives one wrongly, or gives a label
/// that the signal lacks.
std::optional<std::size_t> labels_given(const Target& target, const SignalState& state) {
  const Labels& labels = state.signal->labels;
  const bool has_any_labels = state.spec->history_source == HistorySource::prometheus;
  std::size_t given = 0;
  for (const auto& parameter : target.query) {
    const auto label = find_label(labels, parameter.first);
    if (label ? label != parameter.second
              : (has_any_labels && parameter.first != "signal") ||
                    std::ranges::count(built_in_labels, parameter.first) > 0)
      return std::nullopt;
    given += label ? 1U : 0U;
  }
  return given;
}

double parse_deadline(std::string_view text) {
  const auto seconds = to_number<double>(text);
  return seconds && *seconds >= 0 && std::isfinite(*seconds)
             ? *seconds
             : Seconds(parse_duration(text)).count();
}

/// What `answer` makes of the one signal that the query singles out.
Response with_signal(const Target& target, const Snapshot& snapshot,
                     const std::function<Response(const SignalState&)>& answer) {
  const auto name = target.find("signal");
  if (!name) throw Error("name a signal: {}?signal=memory", target.path);

  std::vector<std::string_view> names;
  std::vector<const SignalState*> found;
  for (const SignalState& state : snapshot.signals) {
    const Signal& signal = *state.signal;
    if (names.empty() || names.back() != signal.name) names.emplace_back(signal.name);
    const auto given = signal.name == name ? labels_given(target, state) : std::nullopt;
    if (given == signal.labels.size()) return answer(state);
    if (given) found.push_back(&state);
  }
  if (found.size() == 1) return answer(*found[0]);
  if (std::ranges::count(names, name) == 0)
    return refuse(404, fmt::format("unknown signal {}; {}", quote(*name), suggest(*name, names)));
  return refuse(404, fmt::format("{} {} has these labels; see /v1/signals",
                                 found.empty() ? "no" : "more than one", quote(*name)));
}

}  // namespace

Response look_up_signal(const Target& target, const Snapshot& snapshot, Instant now) {
  return with_signal(target, snapshot, [&](const SignalState& state) {
    return respond(200, json_type, render_signal(snapshot, state, now));
  });
}

Response look_up_curve(const Target& target, const Snapshot& snapshot, Instant now) {
  return with_signal(target, snapshot, [&](const SignalState& state) {
    if (const LongForecast* ahead = snapshot.long_forecast(state, now))
      return respond(200, json_type, render_curve(*ahead));
    if (state.spec->long_steps(state.spec->descriptor.limit(state.capacity).has_value()) > 0)
      return refuse(503, fmt::format("{} has no recent history to forecast from yet",
                                     quote(state.signal->name)));
    return refuse(
        404,
        fmt::format(
            "{} has no curve; add one of 1h or more to `horizons`, or give it a line in [capacity]",
            quote(state.signal->name)));
  });
}

Response look_up_page(const Target& target, const Snapshot& snapshot, Instant now) {
  const std::string wanted = lowercase(target.find("match").value_or(""));
  const auto holds = [&](const std::string& text) {
    return lowercase(text).find(wanted) != std::string::npos;
  };
  PageContent content{.days = target.find("range") == "days", .jobs = *snapshot.jobs};
  std::erase_if(content.jobs, [&](const auto& job) { return !holds(job->name); });
  const auto is_wanted = [&](const SignalState& state) {
    return holds(state.signal->name) ||
           std::ranges::any_of(state.signal->labels, holds, &Labels::value_type::second);
  };
  for (const SignalState& state : snapshot.signals) {
    if (content.days && snapshot.long_forecast(state, now) == nullptr) continue;
    ++content.signal_count;
    if (is_wanted(state)) content.signals.push_back(&state);
  }
  for (const SignalState* state : snapshot.plan) {
    if (content.plan.size() < max_plan_rows && is_wanted(*state)) content.plan.push_back(state);
  }
  // What is forecast to run out comes first, and then the node's own signals.
  std::ranges::stable_partition(content.signals,
                                [](auto* state) { return state->signal->labels.empty(); });
  for (const SignalState* state : content.plan | std::views::reverse) {
    const auto place = std::ranges::find(content.signals, state);
    const CapacityForecast* const forecast = snapshot.capacity_forecast(*state, now);
    if (place != content.signals.end() && forecast != nullptr && forecast->likely < HUGE_VAL)
      std::rotate(content.signals.begin(), place, place + 1);
  }
  content.signals.resize(
      std::min(content.signals.size(), content.days ? max_long_charts : max_charts));
  return respond(200, json_type, render_page(snapshot, content, now));
}

Response look_up_job(const Target& target, const Snapshot& snapshot, Instant now) {
  target.allow_only({"job", "deadline"});
  const auto name = target.find("job");
  if (!name) return respond(200, json_type, render_jobs(*snapshot.jobs, now));

  const auto text = target.find("deadline");
  const auto deadline = text ? std::optional(parse_deadline(*text)) : std::nullopt;
  for (const auto& job : *snapshot.jobs) {
    if (job->name == name) return respond(200, json_type, render_job(*job, deadline, now));
  }
  return refuse(404,
                fmt::format("no run of {} is known; /v1/durations lists the jobs", quote(*name)));
}

}  // namespace foreload
