#include "exporters/routes.hpp"

#include "core/runtime/host_name.hpp"
#include "exporters/json.hpp"
#include "exporters/lookups.hpp"
#include "exporters/metrics.hpp"
#include "exporters/page/assets.hpp"
#include "exporters/remote_read.hpp"

namespace foreload {
namespace {

constexpr std::string_view metrics_type = "text/plain; version=0.0.4; charset=utf-8";

std::string_view path_of(const Request& request) {
  return request.target.substr(0, request.target.find('?'));
}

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

}  // namespace

std::string agent_check_line(int weight) {
  return fmt::format("{}%\n", weight);
}

Routes::Routes(const JobTable& jobs, Write write_samples, Write write_runs)
    : jobs_(jobs),
      write_samples_(std::move(write_samples)),
      write_runs_(std::move(write_runs)),
      metrics_(metrics_type),
      signals_(json_type) {}

bool Routes::reads_snapshot(const Request& request) {
  const std::string_view path = path_of(request);
  return path != "/v1/samples" && path != "/v1/runs" && path != "/healthz";
}

Response Routes::answer(const Request& request, const Snapshot& snapshot, Instant now) try {
  const std::string_view path = path_of(request);
  const bool open = path == "/healthz" || path == "/readyz" || path == "/v1/admit";
  if (!open && credentials_.required() && !credentials_.match(request.authorization))
    return unauthorized();

  // Any method: a proxy may pass on that of the request which it is asking about.
  if (path == "/v1/admit") {
    const Priority priority = parse_priority(Target(request.target).find("priority").value_or(""));
    // nginx reads no body here, and would close its kept connection after an answer that had one.
    return respond_text(shedder_.admit(snapshot.advice_at(now), priority) ? 204 : 403, "");
  }
  if (path == "/v1/samples") {
    return request.method == "POST" ? write(write_samples_, request, now)
                                    : wrong_method("Allow: POST");
  }
  if (path == "/v1/runs") {
    return is_one_of(request.method, {"POST", "DELETE"}) ? write(write_runs_, request, now)
                                                         : wrong_method("Allow: POST, DELETE");
  }
  if (path == "/api/v1/read") {
    return request.method == "POST" ? remote_read(request.body, snapshot, now, host_name())
                                    : wrong_method("Allow: POST");
  }
  return request.method == "GET" ? get(request, snapshot, now) : wrong_method("Allow: GET, HEAD");
} catch (const Error& error) {
  return refuse(400, error.what());
}

Response Routes::write(const Write& take, const Request& request, Instant now) const {
  if (request.from_browser) return refuse(403, "web pages may not write");
  if (!request.from_loopback && !credentials_.required())
    return refuse(403, "other hosts may write only with a token; set token_file in [auth]");
  if (request.from_proxy && !credentials_.required()) {
    return refuse(403,
                  "a write through a proxy (it has Forwarded, X-Forwarded-For or X-Real-IP) could "
                  "be anyone's; set token_file in [auth]");
  }
  return take(request, now);
}

Response Routes::get(const Request& request, const Snapshot& snapshot, Instant now) {
  const Target target(request.target);
  if (target.path == "/metrics") {
    return metrics_.answer(request, snapshot.joint_version() + jobs_.version(), now,
                           [&] { return render_metrics(snapshot, jobs_, now); });
  }
  if (target.path == "/v1/signals") {
    return signals_.answer(request, snapshot.joint_version(), now,
                           [&] { return render_signals(snapshot, now); });
  }
  if (target.path == "/v1/forecast") return look_up_signal(target, snapshot, now);
  if (target.path == "/v1/curve") return look_up_curve(target, snapshot, now);
  if (target.path == "/v1/plan") return respond(200, json_type, render_plan(snapshot, now));
  if (target.path == "/v1/recommend") return recommend(target, snapshot, now);
  if (target.path == "/v1/durations")
    return look_up_job(target, jobs_, {snapshot.unix_at(now), now});
  if (target.path == "/v1/load") return respond(200, json_type, render_load(snapshot, now));
  if (target.path == "/v1/weight")
    return respond_text(200, fmt::format("{}\n", snapshot.advice_at(now).weight));
  if (target.path == "/healthz") return respond_text(200, "ok\n");
  if (target.path == "/readyz") {
    return snapshot.is_fresh(snapshot.sampled_at, now) ? respond_text(200, "ok\n")
                                                       : respond_text(503, "no recent sample\n");
  }
  if (target.path == "/page/history") return look_up_page(target, snapshot, jobs_, now);
  if (const Asset* asset = find_asset(target.path == "/" ? "/page/live.html" : target.path))
    return respond(200, asset->content_type, std::string(asset->text));
  return refuse(404,
                fmt::format("no route {}; try /, /metrics or /v1/signals", quote(target.path)));
}

}  // namespace foreload
