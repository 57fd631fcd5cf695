#include "cli/command.hpp"
#include "client/http_client.hpp"
#include "config/file.hpp"
#include "exporters/http/tls.hpp"

namespace foreload {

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
            print(file + ": ok\n");
          },
  };
}

}  // namespace foreload
