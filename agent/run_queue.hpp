#pragma once

#include "agent/jobs/job_table.hpp"
#include "core/http/message.hpp"
#include "core/runtime/task_queue.hpp"

namespace foreload {

/// `/v1/runs`. A report is answered only once it is on disk, and the thread that answers balancers
/// must not wait for that. So requests queue here for the store's thread.
class RunQueue {
 public:
  RunQueue(JobTable& jobs, const Wakeup& for_store) : jobs_(jobs), waiting_(for_store) {}

  /// Throws Error for a wrong request.
  Response accept(const Request& request, double now);

  /// For the store's thread: carries out the requests that were waiting.
  void work() { waiting_.run_waiting(); }

 private:
  [[nodiscard]] Response response_to(JobTable::Outcome outcome) const;

  JobTable& jobs_;
  TaskQueue waiting_;
};

}  // namespace foreload
