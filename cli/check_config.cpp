#include "cli/command.hpp"
#include "client/http_client.hpp"
#include "config/file.hpp"
#include "exporters/http/tls.hpp"
#include "runtime/log.hpp"
#include "signals/built_in.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// Any name may be posted one day, so a misspelt one cannot be refused.
void mention_posted_capacities(const Config& config) {
  for (const auto& [id, capacity] : config.capacities) {
    if (find_built_in(id.substr(0, id.find(':'))) != nullptr || config.queries.contains(id))
      continue;
    standard_error_log()(
        Severity::info,
        fmt::format("[capacity] has {}, which is no signal until an application posts it",
                    quote(id)));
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
            mention_posted_capacities(config);
            print(file + ": ok\n");
          },
  };
}

}  // namespace foreload
