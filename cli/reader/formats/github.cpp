// The runs of GitHub's workflows, from `gh run list` or the REST API, and the API's jobs.
//
//   [{"workflowName":"Build","startedAt":"2024-11-18T14:01:50Z","updatedAt":"2024-11-18T14:09:20Z",
//     "status":"completed","conclusion":"success"}]

#include <map>
#include <set>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/job_logs.hpp"

namespace foreload {
namespace {

/// What `gh run list` writes to a pipe without `--json`.
bool is_listed_run(const Cells& cells) {
  return cells.size() == 9 &&
         is_one_of(cells[0], {"completed", "in_progress", "queued", "waiting"}) &&
         to_number<std::uint64_t>(cells[6]) && parse_stamp(cells[8]);
}

/// With `run-name`, each run has a name of its own. These workflows go by their files.
std::set<std::string, std::less<>> paths_of_many_names(const EachRecord& each) {
  std::map<std::string, std::string> first_names;
  std::set<std::string, std::less<>> paths;
  each([&](const Record& run) {
    if (run["path"].empty() || first_names.size() > Table::max_series) return;
    const auto& [path, name] =
        *first_names.emplace(run["path"].substr(0, 256), run["name"].substr(0, 256)).first;
    if (name != run["name"].substr(0, 256)) paths.insert(path);
  });
  return paths;
}

}  // namespace

Parser github_parser(Document& document) {
  // A run that is tried again keeps the time at which it was created.
  const RunFields fields = RunFields{
      {"runstartedat", "startedat", "createdat"},
      {"elapsed"},
      {"completedat",
       "updatedat"}}.as_asked(document.options);
  const auto named = [fields](const Record& names) {
    return names.has_any({"conclusion", "workflowname", "databaseid"}) && fields.are_in(names) &&
           !std::ranges::any_of(names.names,
                                [](auto& name) { return name.starts_with("duration"); });
  };
  const EachRecord each = find_records(document, {named,
                                                  {"workflow_runs", "jobs", "check_runs"},
                                                  {"status", "conclusion", "title", "workflow",
                                                   "branch", "event", "id", "elapsed", "startedat"},
                                                  is_listed_run});
  if (!each) return nullptr;
  return [each, fields, paths = paths_of_many_names(each)](Pass& pass) {
    RunReader runs(pass, fields);
    each([&](const Record& run) {
      std::string_view name = run.first_of({"workflowname", "workflow", "name", "workflowid"});
      if (const auto path = run["path"]; paths.contains(path))
        name = path.substr(path.rfind('/') + 1);
      const bool is_job = run.has("completedat") && run.has("name") && run.has("workflowname");
      runs.add(is_job ? Label{name, run["name"]} : Label{"", name.empty() ? "runs" : name}, run,
               runs.says_success(run, "status") && runs.says_success(run, "conclusion"));
    });
  };
}

}  // namespace foreload
