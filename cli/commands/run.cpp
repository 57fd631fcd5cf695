#include <malloc.h>

#include <csignal>

#include "agent/service.hpp"
#include "cli/commands/command.hpp"
#include "cli/commands/process/supervisor.hpp"
#include "config/file.hpp"
#include "core/runtime/version.hpp"

namespace foreload {
namespace {

Config configure(const Arguments& arguments) {
  const auto file = arguments.text("--config");
  Config config = file ? load_config(*file) : Config();
  if (const auto listen = arguments.parse("--listen", Address::parse)) config.listen = listen;
  if (const auto check = arguments.parse("--agent-check", Address::parse))
    config.agent_check = check;
  config.interval = arguments.parse("--interval", parse_interval).value_or(config.interval);
  config.procfs = arguments.text("--procfs").value_or(config.procfs);
  config.sysfs = arguments.text("--sysfs").value_or(config.sysfs);
  config.state_dir = arguments.text("--state-dir").value_or(config.state_dir);
  config.shard = arguments.parse("--shard", Shard::parse).value_or(config.shard);
  return config;
}

void announce(const Service& service, const Config& config, const Log& log) {
  const auto& http = service.http_address();
  const std::string_view scheme = config.tls_certificate.empty() ? "http" : "https";
  log(Severity::info,
      fmt::format("version {} is sampling every {}{}", version, format_duration(config.interval),
                  http ? fmt::format(", at {}://{}/", scheme, http->text()) : ""));
  if (const auto& address = service.agent_check_address()) {
    log(Severity::info, fmt::format("answering agent-checks at {}", address->text()));
  }
}

/// Until the first sample is due, the start counts as one.
bool samples_advance(const NodeStatus& status) {
  return is_recent(std::max(status.sampled_at.value_or(status.origin), status.origin),
                   BootClock::now(), status.interval);
}

bool reload(Service& service, const Arguments& arguments, const Config& first, const Log& log) {
  Supervisor::tell("RELOADING=1");
  bool taken = true;
  try {
    const Config config = configure(arguments);
    service.reload(config);
    if (config.listen != first.listen || config.agent_check != first.agent_check ||
        config.state_dir != first.state_dir) {
      log(Severity::warning, "listen, agent_check and state_dir change only at a restart");
    }
    log(Severity::info, "reloaded the config");
  } catch (const Error& error) {
    log(Severity::error, fmt::format("keeping the old config: {}", error.what()));
    taken = false;
  }
  Supervisor::tell("READY=1");
  return taken;
}

void run_agent(const Arguments& arguments) {
  Supervisor supervisor;
  (void)std::signal(SIGXFSZ, SIG_IGN);  // a limit on files' size is one more kind of full disk
  // Left alone, glibc raises this to the largest block that it has seen, and keeps all it frees.
  mallopt(M_MMAP_THRESHOLD, 128 << 10);  // NOLINT(concurrency-mt-unsafe): no thread has started
  const Config config = configure(arguments);
  const Log log = standard_error_log();
  Service service(config, log);
  announce(service, config, log);
  service.start();
  Supervisor::tell("READY=1");

  for (auto event = supervisor.next(); event != Supervisor::Event::stop;
       event = supervisor.next()) {
    if (event == Supervisor::Event::reload)
      supervisor.answer_reload(reload(service, arguments, config, log));
    if (samples_advance(service.status())) Supervisor::tell("WATCHDOG=1");
  }
  Supervisor::tell("STOPPING=1");
  log(Severity::info, "stopping");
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
              {"--state-dir", "DIR", "Where to keep history (default: nowhere)"},
              {"--shard", "I/N", "Which share of each query's series to take, counting from 0"},
          },
      .run = run_agent,
  };
}

}  // namespace foreload
