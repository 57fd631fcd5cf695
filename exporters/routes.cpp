#include "exporters/routes.hpp"

#include "core/runtime/host_name.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"
#include "exporters/json.hpp"
#include "exporters/lookups.hpp"
#include "exporters/metrics.hpp"
#include "exporters/page/assets.hpp"
#include "exporters/remote_read.hpp"

namespace foreload {
namespace {

constexpr std::string_view metrics_type = "text/plain; version=0.0.4; charset=utf-8";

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

std::optional<Response> refuse_writer(const Request& request, bool has_credentials) {
  if (request.from_browser) return refuse(403, "web pages may not write");
  if (has_credentials) return std::nullopt;
  if (!request.from_loopback)
    return refuse(403, "other hosts may write only with a token; set token_file in [auth]");
  if (!request.from_proxy) return std::nullopt;
  return refuse(403,
                "a write through a proxy (it has Forwarded, X-Forwarded-For or X-Real-IP) could "
                "be anyone's; set token_file in [auth]");
}

}  // namespace

std::string agent_check_line(int weight) {
  return fmt::format("{}%\n", weight);
}

Routes::Routes(Write write_samples, Write write_runs)
    : write_samples_(std::move(write_samples)),
      write_runs_(std::move(write_runs)),
      metrics_(metrics_type),
      signals_(json_type) {}

std::optional<Response> Routes::answer_at_once(const Request& request, const NodeStatus& status,
                                               Instant now) try {
  const std::string_view path = request.target.substr(0, request.target.find('?'));
  // Any method: a proxy may pass on that of the request which it is asking about.
  if (path == "/v1/admit") {
    const RequestPriority priority =
        parse_priority(Target(request.target).find("priority").value_or(""));
    // nginx reads no body here, and would close its kept connection after an answer that had one.
    return respond_text(shedder_.admit(status.advice_at(now), priority) ? 204 : 403, "");
  }
  const Credentials credentials = credentials_.get();
  if (path != "/healthz" && path != "/readyz" && credentials.required() &&
      !credentials.match(request.authorization))
    return unauthorized();

  const bool posts = request.method == "POST";
  if (path == "/v1/runs" && !posts && request.method != "DELETE")
    return wrong_method("Allow: POST, DELETE");
  if ((path == "/v1/samples" || path == "/api/v1/read") && !posts)
    return wrong_method("Allow: POST");
  if (path == "/v1/samples" || path == "/v1/runs") {
    if (auto refusal = refuse_writer(request, credentials.required())) return refusal;
    return (path == "/v1/runs" ? write_runs_ : write_samples_)(request, now);
  }
  if (path != "/api/v1/read" && request.method != "GET") return wrong_method("Allow: GET, HEAD");

  if (path == "/v1/load") return respond(200, json_type, render_load(status, now));
  if (path == "/v1/weight")
    return respond_text(200, fmt::format("{}\n", status.advice_at(now).weight));
  if (path == "/readyz" && !status.is_sampling(now)) return respond_text(503, "no recent sample\n");
  if (path == "/healthz" || path == "/readyz") return respond_text(200, "ok\n");
  return std::nullopt;
} catch (const Error& error) {
  return refuse(400, error.what());
}

Response Routes::render(const Request& request, const Snapshot& snapshot, Instant now) try {
  const Target target(request.target);
  if (target.path == "/metrics") {
    if (std::exchange(jobs_, snapshot.jobs) != snapshot.jobs) metrics_ = CachedBody(metrics_type);
    return metrics_.answer(request, snapshot.version, now,
                           [&] { return render_metrics(snapshot, now); });
  }
  if (target.path == "/v1/signals")
    return signals_.answer(request, snapshot.version, now,
                           [&] { return render_signals(snapshot, now); });
  if (target.path == "/api/v1/read") return remote_read(request.body, snapshot, now, host_name());
  if (target.path == "/v1/forecast") return look_up_signal(target, snapshot, now);
  if (target.path == "/v1/curve") return look_up_curve(target, snapshot, now);
  if (target.path == "/v1/plan") return respond(200, json_type, render_plan(snapshot, now));
  if (target.path == "/v1/anomalies")
    return respond(200, json_type, render_incidents(snapshot, now));
  if (target.path == "/v1/recommend") return recommend(target, snapshot, now);
  if (target.path == "/v1/durations") return look_up_job(target, snapshot, now);
  if (target.path == "/page/history") return look_up_page(target, snapshot, now);
  if (const Asset* asset = find_asset(target.path == "/" ? "/page/live.html" : target.path))
    return respond(200, asset->content_type, std::string(asset->text));
  return refuse(404,
                fmt::format("no route {}; try /, /metrics or /v1/signals", quote(target.path)));
} catch (const Error& error) {
  return refuse(400, error.what());
}

}  // namespace foreload
