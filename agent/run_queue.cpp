#include "agent/run_queue.hpp"

#include "core/http/target.hpp"
#include "core/text/error.hpp"
#include "exporters/json.hpp"

namespace foreload {

Response RunQueue::accept(const Request& request, double now) {
  std::function<JobTable::Outcome()> change;
  if (request.method == "POST") {
    change = [this, report = RunReport::parse(request.body, now)] { return jobs_.take(report); };
  } else {
    const Target target(request.target);
    const auto job = target.find("job");
    if (!job) throw Error("name the job to forget: /v1/runs?job=backup");
    change = [this, name = std::string(*job)] { return jobs_.forget(name); };
  }
  return respond_later([this, change](const Reply& reply) {
    if (!waiting_.push([this, change, reply] { reply(response_to(change())); }))
      reply(refuse(503, "too many runs are waiting for the disk; try again"));
  });
}

Response RunQueue::response_to(JobTable::Outcome outcome) const {
  using enum JobTable::Outcome;
  switch (outcome) {
    case stored: return respond_text(204, "");
    case in_memory_only:
      return respond(202, json_type,
                     "{\"warning\":\"kept only until a restart; give the agent a state_dir\"}\n");
    case too_many_jobs:
      return refuse(429, fmt::format("over the limit of {} jobs; raise limit in [jobs], or DELETE "
                                     "/v1/runs?job=NAME",
                                     jobs_.models().settings.limit));
    case no_such_job: return refuse(404, "no such job; /v1/durations lists them");
    case not_stored: break;
  }
  return refuse(503, "the history cannot be written, so nothing was changed; the log says why");
}

}  // namespace foreload
