#include "cli/commands/progress_line.hpp"
#include "cli/commands/remote_options.hpp"
#include "cli/commands/shared_options.hpp"
#include "cli/import/target.hpp"
#include "collectors/query/matchers.hpp"

namespace foreload {
namespace {

ImportedMeans read_node(const Arguments& arguments, const RemoteQuery& server, const Log& log) {
  const std::string instance = arguments.text("--instance").value_or("");
  const std::string matchers = matcher_of("instance", {instance}) +
                               arguments.parse("--selector", parse_matchers).value_or("");
  LeftOut left_out;
  const ProgressLine progress("Reading");
  ImportedMeans means = means_of_node(server, matchers, log, left_out);
  if (means.empty()) {
    throw Error(
        "{} has no series of node_exporter with the instance {} in the last day; give the label as "
        "Prometheus has it, with its port, or an earlier --end",
        server.server.url.shown(), quote(instance));
  }
  for (const std::string& sentence : left_out.sentences()) log(Severity::info, sentence);
  return means;
}

void run_import(const Arguments& arguments) {
  const auto server = remote_server(arguments, std::chrono::weeks(Retention().weeks));
  const auto file = arguments.text("INPUT");
  if (server.has_value() == file.has_value() || server.has_value() != arguments.has("--instance") ||
      (file && arguments.has("--selector")))
    throw UsageError("give --prometheus URL with --instance HOST:PORT, or else a file; see --help");
  const Log log = without_repeats(standard_error_log());
  const std::string directory = arguments.text("--state-dir").value_or("/var/lib/foreload");
  ImportTarget target(directory);
  const ImportedMeans means =
      server ? read_node(arguments, *server, log)
             : means_of_history(Input(file.value_or(""), read_options(arguments)).load());

  const auto [added, already_stored, in_future] = target.store(means, unix_now());
  if (in_future > 0)
    log(Severity::warning,
        fmt::format("left out {} whose time has not yet passed", counted(in_future, "mean")));
  print(fmt::format(
      "Imported {} of {} into {}.{}\n", counted(added, "five-minute mean"),
      counted(means.size(), "signal"), directory,
      already_stored > 0 ? fmt::format(" Kept {} that were there already.", already_stored) : ""));
}

}  // namespace

Command import_command() {
  std::vector<Option> options = with_input_options(
      "What `foreload history` printed, or - for standard input",
      {{"--instance", "HOST:PORT", "With --prometheus: this host's node_exporter, by its label"},
       {"--selector", "'{NAME=\"VALUE\"}'",
        "Its other labels, if several hosts have that instance"},
       {"--state-dir", "DIR", "The agent's, which must be stopped (default /var/lib/foreload)"}});
  std::erase_if(options, [](const Option& option) {
    return is_one_of(option.name, {"--query", "--query-step", "--step", "--key", "--keep-repeats"});
  });
  reword(options, "--range", "How far back (default 5w)");
  return {.name = "import",
          .summary = "Fill a new agent's history from node_exporter's past, or from a file",
          .example = "foreload import --prometheus http://localhost:9090 --instance web1:9100",
          .options = std::move(options),
          .run = run_import};
}

}  // namespace foreload
