#include "cli/command.hpp"
#include "config/file.hpp"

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
            load_config(file);
            print(file + ": ok\n");
          },
  };
}

}  // namespace foreload
