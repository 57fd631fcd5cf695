// Airflow's task instances and DAG runs: from its database, its command line or its REST API.
//
//   task_id,dag_id,start_date,end_date,duration,state
//   extract,warehouse,2024-03-13 02:04:58.942704+00,2024-03-13 02:07:33.942704+00,155,success

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/job_logs.hpp"

namespace foreload {

Parser airflow_parser(Document& document) {
  const RunFields fields =
      RunFields{{"startdate"}, {"duration"}, {"enddate"}}.as_asked(document.options);
  const auto named = [fields](const Record& names) {
    return (names.has("dagid") || (names.has("taskid") && names.has("state"))) &&
           fields.are_in(names);
  };
  const EachRecord each = find_records(document, {named, {"task_instances", "dag_runs"}});
  if (!each) return nullptr;
  return [each, fields](Pass& pass) {
    RunReader runs(pass, fields);
    each([&](const Record& run) {
      const Label job =
          run.has("taskid") ? Label{run["dagid"], run["taskid"]} : Label{"", run["dagid"]};
      runs.add(job, run, runs.says_success(run, "state"));
    });
  };
}

}  // namespace foreload
