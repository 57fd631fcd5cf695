#include "cli/commands/command.hpp"
#include "cli/commands/process/supervisor.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

pid_t parse_pid(const std::string& text) {
  const pid_t pid = to_number<pid_t>(text).value_or(0);
  if (pid < 1) throw Error("{} is not the number of a process", quote(text));
  return pid;
}

}  // namespace

Command reload_command() {
  return {
      .name = "reload",
      .summary = "Have a running agent read its config again, and fail if it refuses it",
      .example = "foreload reload $(pidof foreload)",
      .options = {{"PID", "", "The agent's process"}},
      .run =
          [](const Arguments& arguments) {
            if (!Supervisor::ask_to_reload(arguments.parse_all("PID", parse_pid).front()))
              throw Error("the agent keeps its old config; its log says why");
          },
  };
}

}  // namespace foreload
