#include "cli/commands/command.hpp"
#include "cli/history/export.hpp"

namespace foreload {
namespace {

void run_history(const Arguments& arguments) {
  if (arguments.has("--samples") && arguments.has("--runs"))
    throw UsageError("give --samples or --runs, not both");
  HistoryPart part = HistoryPart::means;
  if (arguments.has("--samples")) part = HistoryPart::samples;
  if (arguments.has("--runs")) part = HistoryPart::runs;
  export_history(arguments.text("--state-dir").value_or("/var/lib/foreload"), part,
                 arguments.text("--match").value_or(""), print);
}

}  // namespace

Command history_command() {
  return {
      .name = "history",
      .summary = "Print the agent's stored five-minute means as CSV",
      .example = "foreload history --match filesystem | foreload forecast - --horizon 7d",
      .options =
          {
              {"--state-dir", "DIR", "The agent's (default /var/lib/foreload)"},
              {"--match", "TEXT", "Only the series or jobs whose names hold this"},
              {"--samples", "", "The recent samples instead"},
              {"--runs", "", "The jobs' runs instead"},
          },
      .run = run_history,
  };
}

}  // namespace foreload
