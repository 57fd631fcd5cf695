#include "agent/run_queue.hpp"

#include "core/http/target.hpp"
#include "exporters/json.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_waiting = 256;

}  // namespace

Response RunQueue::accept(const Request& request, double now) {
  Change change;
  if (request.method == "POST") {
    change = [this, report = RunReport::parse(request.body, now)] { return jobs_.take(report); };
  } else {
    const Target target(request.target);
    const auto job = target.find("job");
    if (!job) throw Error("name the job to forget: /v1/runs?job=backup");
    change = [this, name = std::string(*job)] { return jobs_.forget(name); };
  }
  Response response;
  response.later = [this, change](Reply reply) { enqueue(change, std::move(reply)); };
  return response;
}

void RunQueue::enqueue(const Change& change, Reply reply) {
  const std::scoped_lock lock(queueing_);
  if (waiting_.size() >= max_waiting) {
    reply(refuse(503, "too many runs are waiting for the disk; try again"));
    return;
  }
  waiting_.emplace_back(change, std::move(reply));
  for_store_.notify();
}

void RunQueue::work() {
  std::unique_lock lock(queueing_);
  const auto taken = std::exchange(waiting_, {});
  lock.unlock();
  for (const auto& [change, reply] : taken) reply(response_to(change()));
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
