#include "cli/commands/command.hpp"
#include "config/file.hpp"
#include "core/http/client.hpp"
#include "core/http/tls.hpp"
#include "core/runtime/log.hpp"
#include "core/signals/descriptor.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Any name may be posted one day, so a misspelt one cannot be refused.
void mention_unknown_signals(const Config& config) {
  const auto mention = [](std::string_view table, const std::string& name) {
    standard_error_log()(Severity::info,
                         fmt::format("{} has {}, which is no signal until an application posts it",
                                     table, quote(name)));
  };
  for (const auto& [id, capacity] : config.capacities) {
    if (find_built_in(id) == nullptr && !config.queries.contains(id)) mention("[capacity]", id);
  }
  for (const SignalSettings& table : config.signals) {
    const SignalSettings by_name{table.pattern.substr(0, table.pattern.find(':'))};
    bool known = false;
    for (const BuiltInSignal& signal : built_in_signals())
      known |= by_name.matches(std::string(signal.name));
    for (const auto& query : config.queries) known |= by_name.matches(query.first);
    if (!known) mention("[signals]", table.pattern);
  }
}

}  // namespace

Command check_config_command() {
  return {
      .name = "check-config",
      .summary = "Check a config file without starting the agent",
      .example = "foreload check-config /etc/foreload/foreload.toml",
      .options = {{"FILE", "", "A TOML file"}},
      .run =
          [](const Arguments& arguments) {
            const std::string file = arguments.all("FILE").front();
            const Config config = load_config(file);
            load_tls(config.tls_certificate, config.tls_key);
            for (const auto& probe : config.probes) (void)HttpClient(probe.second.target);
            (void)HttpClient(config.prometheus);
            mention_unknown_signals(config);
            print(file + ": ok\n");
          },
  };
}

}  // namespace foreload
