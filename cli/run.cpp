#include <csignal>

#include "agent/service.hpp"
#include "cli/command.hpp"
#include "config/file.hpp"
#include "runtime/version.hpp"

namespace foreload {
namespace {

Config configure(const Arguments& arguments) {
  const auto file = arguments.text("--config");
  Config config = file ? load_config(*file) : Config{};
  if (const auto listen = arguments.parse("--listen", Address::parse)) config.listen = listen;
  if (const auto check = arguments.parse("--agent-check", Address::parse))
    config.agent_check = check;
  config.interval = arguments.parse("--interval", parse_interval).value_or(config.interval);
  config.procfs = arguments.text("--procfs").value_or(config.procfs);
  config.sysfs = arguments.text("--sysfs").value_or(config.sysfs);
  config.state_dir = arguments.text("--state-dir").value_or(config.state_dir);
  return config;
}

void run(const Arguments& arguments) {
  sigset_t awaited;
  sigemptyset(&awaited);
  for (const int signal : {SIGTERM, SIGINT}) sigaddset(&awaited, signal);
  pthread_sigmask(SIG_BLOCK, &awaited, nullptr);
  (void)std::signal(SIGPIPE, SIG_IGN);  // a closed log must not end the agent

  const Config config = configure(arguments);
  const Log log = standard_error_log();
  Service service(config, log);
  if (const auto& address = service.http_address()) {
    log(Severity::info, fmt::format("version {} is sampling every {}, at http://{}/", version,
                                    format_duration(config.interval), address->text()));
  }
  if (const auto& address = service.agent_check_address()) {
    log(Severity::info, fmt::format("answering agent-checks at {}", address->text()));
  }
  int signal = 0;
  sigwait(&awaited, &signal);
  log(Severity::info, "stopping");
  service.take_leave();
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .summary = "Run the agent: sample, forecast and serve until stopped",
      .example = "foreload run --listen 127.0.0.1:19180",
      .options =
          {
              {"--config", "FILE", "A TOML file; the flags below override it"},
              {"--listen", "HOST:PORT", "Where to serve HTTP (default 127.0.0.1:19180)"},
              {"--agent-check", "HOST:PORT",
               "Where to answer HAProxy's agent-check (default: nowhere)"},
              {"--interval", "DURATION", "Time between samples (default 1s)"},
              {"--procfs", "DIR", "Where procfs is (default /proc)"},
              {"--sysfs", "DIR", "Where sysfs is (default /sys)"},
              {"--state-dir", "DIR", "The directory for what the agent stores"},
          },
      .run = run,
  };
}

}  // namespace foreload
