// Slurm's `sacct`, between bars or in fixed widths. A job's steps are parts of its one run.
//
//   JobID|JobName|Start|End|Elapsed|State|ExitCode
//   731200|align|2024-02-13T02:03:25|2024-02-13T03:23:48|01:20:23|COMPLETED|0:0
//   731200.batch|batch|2024-02-13T02:03:25|2024-02-13T03:23:48|01:20:23|COMPLETED|0:0

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/job_logs.hpp"

namespace foreload {
namespace {

bool is_job_step(const Record& run) {
  const std::string_view id = run.first_of({"jobid", "jobidraw"});
  // Where a long id is cut short, the dot may be gone.
  const bool unsure = id.empty() || id.ends_with('+');
  return (!id.empty() && is_digit(id[0]) && id.find('.') != std::string_view::npos) ||
         (unsure && is_one_of(run["jobname"], {"batch", "extern", "interactive"}));
}

}  // namespace

Parser sacct_parser(Document& document) {
  const RunFields fields =
      RunFields{{"start"}, {"elapsedraw", "elapsed"}, {"end"}}.as_asked(document.options);
  // A table of someone's own may have the same words, but in other letters or for other things.
  const bool in_its_spelling = document.start.find("JobName") != std::string::npos;
  const auto named = [fields, in_its_spelling](const Record& names) {
    return (names.has_any({"jobid", "jobidraw"}) || (in_its_spelling && names.has("jobname"))) &&
           fields.are_in(names) &&
           !names.has_any({"duration", "seconds", "status", "job", "name"}) &&
           (in_its_spelling || names.has_any({"state", "exitcode"}));
  };
  const EachRecord each = find_records(document, {named});
  if (!each) return nullptr;
  return [each, fields](Pass& pass) {
    RunReader runs(pass, fields);
    each([&](const Record& run) {
      if (is_job_step(run)) return;
      const bool exited_well = run["exitcode"].find_first_of("123456789") == std::string_view::npos;
      const bool completed = runs.says_success(run, "state");
      runs.add({"", run.has("jobname") ? run["jobname"] : "Elapsed"}, run,
               completed && exited_well);
    });
  };
}

}  // namespace foreload
