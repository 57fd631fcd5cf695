#include "config/file.hpp"

#include <algorithm>

#include "config/setting.hpp"
#include "runtime/read_file.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t largest_file = 1 << 20;
constexpr std::size_t most_models = 16;
constexpr std::size_t most_patterns = 256;
constexpr std::size_t most_devices = 4096;

template <class Check>
std::vector<std::string> read_specs(const Setting& list, Check check) {
  std::vector<std::string> specs;
  list.items(1, most_models, [&](const Setting& item) {
    const std::string spec = check(item.text());
    if (std::ranges::count(specs, spec) > 0) throw Error("{} is listed twice", quote(spec));
    specs.push_back(spec);
  });
  return specs;
}

void read_horizons(const Setting& list, Config& config) {
  config.horizons.clear();
  list.items(1, most_models, [&](const Setting& item) {
    config.horizons.push_back(
        Horizon::parse(item.is_number() ? fmt::format("{}", item.number()) : item.text()));
  });
}

std::vector<std::string> read_patterns(const Setting& list) {
  std::vector<std::string> patterns;
  list.items(0, most_patterns, [&](const Setting& item) { patterns.push_back(item.text()); });
  return patterns;
}

void read_capacities(const Setting& table, Config& config) {
  std::vector<Setting::Key> keys;
  for (const std::string_view name : {"disk_read", "disk_write", "net_receive", "net_transmit"}) {
    keys.push_back({name, [&config, name](const Setting& value) {
                      config.capacities[std::string(name)] = value.number(1, 1e15);
                    }});
  }
  table.table(keys);
}

void read_config(const Setting& root, Config& config) {
  std::optional<Setting> horizons;

  using S = const Setting&;
  root.table({
      {"listen", [&](S value) { config.listen = Address::parse(value.text()); }},
      {"interval", [&](S value) { config.interval = parse_interval(value.text()); }},
      {"procfs", [&](S value) { config.procfs = value.text(); }},
      {"sysfs", [&](S value) { config.sysfs = value.text(); }},
      {"state_dir", [&](S value) { config.state_dir = value.text(); }},
      {"trackers", [&](S value) { config.trackers = read_specs(value, checked_tracker); }},
      {"predictors", [&](S value) { config.predictors = read_specs(value, checked_predictor); }},
      {"horizons", [&](S value) { read_horizons(horizons.emplace(value), config); }},
      {"level", [&](S value) { config.level = checked_level(value.number()); }},
      {"cpu_steal", [&](S value) { config.cpu_steal = value.flag(); }},
      {"capacity", [&](S value) { read_capacities(value, config); }},
      {"devices",
       [&](S devices) {
         devices.table({
             {"disks", [&](S value) { config.disks = read_patterns(value); }},
             {"interfaces", [&](S value) { config.interfaces = read_patterns(value); }},
             {"limit", [&](S value) { config.device_limit = value.count(1, most_devices); }},
         });
       }},
  });

  // A horizon can be judged only once the interval is known.
  if (horizons) horizons->blame([&] { (void)config.models(); });
}

}  // namespace

Config parse_config(std::string_view bytes, std::string_view file) {
  toml::table root;
  try {
    root = toml::parse(to_utf8(bytes));
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: not valid TOML: {}; write key = value, with text and durations in quotes",
                file, error.source().begin.line, printable(error.description()));
  }
  Config config;
  read_config(Setting(root, file, ""), config);
  return config;
}

Config load_config(const std::filesystem::path& file) {
  return parse_config(read_file(file, largest_file), file.native());
}

}  // namespace foreload
