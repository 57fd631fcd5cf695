#include "exporters/routes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "exporters/http/target.hpp"
#include "exporters/json.hpp"
#include "exporters/metrics.hpp"
#include "page/assets.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

constexpr std::string_view json_type = "application/json";
constexpr std::string_view metrics_type = "text/plain; version=0.0.4; charset=utf-8";

/// More charts than this are slow to draw and too many to read; the page has a filter.
constexpr std::size_t most_charts = 36;

Response wrong_method(std::string_view allow_header) {
  Response response = refuse(405, fmt::format("wrong method for this route. {}", allow_header));
  response.extra_header = allow_header;
  return response;
}

Response unauthorized() {
  Response response = refuse(401, "send the bearer token, or the user and password");
  response.extra_header = R"(WWW-Authenticate: Basic realm="foreload", charset="UTF-8")";
  return response;
}

/// `?signal=cpu`, with a further parameter for each of the signal's labels.
Response forecast(const Target& target, const Snapshot& snapshot, Instant now) {
  const auto name = target.query.find("signal");
  if (name == target.query.end()) return refuse(400, "name a signal: /v1/forecast?signal=cpu");

  const auto asked_for = [&](const auto& label) {
    const auto given = target.query.find(label.first);
    return given != target.query.end() && given->second == label.second;
  };
  const auto labels_given =
      std::ranges::count_if(std::array{"device", "cgroup", "group"},
                            [&](auto* label) { return target.query.contains(label); });
  std::vector<std::string_view> names;
  for (const SignalState& state : snapshot.signals) {
    const Signal& signal = *state.signal;
    if (signal.name == name->second && std::ssize(signal.labels) == labels_given &&
        std::ranges::all_of(signal.labels, asked_for)) {
      return respond(200, json_type, render_signal(snapshot, state, now));
    }
    if (std::ranges::count(names, signal.name) == 0) names.emplace_back(signal.name);
  }
  const bool name_known = std::ranges::count(names, name->second) > 0;
  return refuse(404, name_known ? fmt::format("no {} has exactly these labels; see /v1/signals",
                                              quote(name->second))
                                : fmt::format("unknown signal {}; {}", quote(name->second),
                                              suggest(name->second, names)));
}

/// `?match=text` keeps the signals whose name or labels hold the text.
Response history(Target target, const Snapshot& snapshot, Instant now) {
  const std::string wanted = lowercase(target.query["match"]);
  const auto holds = [&](const std::string& text) {
    return lowercase(text).find(wanted) != std::string::npos;
  };
  std::vector<const SignalState*> chosen;
  for (const SignalState& state : snapshot.signals) {
    if (holds(state.signal->name) ||
        std::ranges::any_of(state.signal->labels, holds, &Labels::value_type::second)) {
      chosen.push_back(&state);
    }
  }
  std::ranges::stable_partition(chosen, [](auto* state) { return state->signal->labels.empty(); });
  chosen.resize(std::min(chosen.size(), most_charts));
  return respond(200, json_type, render_history(snapshot, chosen, now));
}

}  // namespace

Response refuse(unsigned status, std::string_view message) {
  return respond(status, json_type, render_error(message));
}

std::string agent_check_line(int weight) {
  return fmt::format("{}%\n", weight);
}

Routes::Routes(PostSamples post_samples)
    : post_samples_(std::move(post_samples)),
      metrics_(metrics_type, render_metrics),
      signals_(json_type, render_signals) {}

Response Routes::answer(const Request& request, const Snapshot& snapshot, Instant now) {
  const std::string_view path = request.target.substr(0, request.target.find('?'));
  const bool open = path == "/healthz" || path == "/readyz" || path == "/v1/admit";
  if (!open && credentials_.required() && !credentials_.match(request.authorization))
    return unauthorized();

  if (path == "/v1/samples") return post(request, now);
  // Any method: a proxy may pass on that of the request which it is asking about.
  if (path == "/v1/admit") {
    return shedder_.admit(snapshot.advice_at(now).shed) ? respond_text(204, "")
                                                        : respond_text(403, "overloaded\n");
  }

  auto response = get(request, snapshot, now);
  if (!response) {
    return refuse(404, fmt::format("no route {}; try /, /metrics or /v1/signals", quote(path)));
  }
  return request.method == "GET" ? *response : wrong_method("Allow: GET, HEAD");
}

Response Routes::post(const Request& request, Instant now) const {
  if (request.method != "POST") return wrong_method("Allow: POST");
  if (request.from_browser) return refuse(403, "web pages may not post samples");
  if (!request.from_loopback && !credentials_.required()) {
    return refuse(403, "other hosts may post samples only with a token; set token_file in [auth]");
  }
  return post_samples_(request.body, now);
}

std::optional<Response> Routes::get(const Request& request, const Snapshot& snapshot, Instant now) {
  const Target target(request.target);
  if (target.path == "/metrics") return metrics_.answer(request, snapshot, now);
  if (target.path == "/v1/signals") return signals_.answer(request, snapshot, now);
  if (target.path == "/v1/forecast") return forecast(target, snapshot, now);
  if (target.path == "/v1/load") return respond(200, json_type, render_load(snapshot, now));
  if (target.path == "/v1/weight")
    return respond_text(200, fmt::format("{}\n", snapshot.advice_at(now).weight));
  if (target.path == "/healthz") return respond_text(200, "ok\n");
  if (target.path == "/readyz") {
    return snapshot.is_fresh(snapshot.sampled_at, now) ? respond_text(200, "ok\n")
                                                       : respond_text(503, "no recent sample\n");
  }
  if (target.path == "/page/history") return history(target, snapshot, now);
  if (const Asset* asset = find_asset(target.path == "/" ? "/page/live.html" : target.path)) {
    return respond(200, asset->content_type, std::string(asset->text));
  }
  return std::nullopt;
}

}  // namespace foreload
