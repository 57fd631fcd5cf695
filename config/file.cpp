#include "config/file.hpp"

#include <algorithm>
#include <array>

#include "config/keys.hpp"
#include "config/resolve.hpp"
#include "config/setting.hpp"
#include "core/runtime/read_file.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"
#include "core/text/zone.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_file = 1 << 20;
constexpr std::size_t max_patterns = 256;
constexpr std::size_t max_devices = 4096;
constexpr std::size_t max_groups = 256;
constexpr std::size_t max_posted = 10'000;

std::vector<std::string> read_patterns(const Setting& list) {
  std::vector<std::string> patterns;
  list.items(0, max_patterns, [&](const Setting& item) { patterns.push_back(item.text()); });
  return patterns;
}

std::optional<Address> read_optional_address(const Setting& value) {
  return value.text().empty() ? std::nullopt : std::optional(Address::parse(value.text()));
}

std::map<std::string, std::string> read_groups(const Setting& table) {
  std::map<std::string, std::string> groups;
  table.entries([&](const std::string& name, const Setting& value) {
    if (name.empty() || printable(name) != name) throw Error("give it a printable name");
    if (value.text().empty()) throw Error("it is empty; remove the line, or fill it in");
    if (groups.size() == max_groups) throw Error("over the limit of {} names", max_groups);
    groups[name] = value.text();
  });
  return groups;
}

std::optional<std::string> read_timezone(const Setting& value) {
  if (value.text().empty()) return std::nullopt;
  (void)Zone(value.text());
  return value.text();
}

void read_history(const Setting& table, Retention& history) {
  table.table({
      {"weeks", [&](const Setting& value) { history.weeks = value.count(1, 520); }},
      {"max_mib", [&](const Setting& value) { history.mebibytes = value.count(1, 65'536); }},
  });
}

void read_metrics(const Setting& table, Config& config) {
  const auto read_detail = [&](const Setting& value) {
    constexpr std::array<std::string_view, 2> known{"full", "lean"};
    if (std::ranges::count(known, value.text()) == 0)
      throw Error("unknown detail {}; {}", quote(value.text()), suggest(value.text(), known));
    config.lean_metrics = value.text() == "lean";
  };
  table.table({{"detail", read_detail}});
}

void read_jobs(const Setting& table, JobSettings& jobs) {
  using S = const Setting&;
  table.table({
      {"predictor", [&](S value) { jobs.predictor = checked_duration_predictor(value.text()); }},
      {"limit", [&](S value) { jobs.limit = value.count(0, 1000); }},
      {"runs", [&](S value) { jobs.runs = value.count(10, 10'000); }},
  });
}

void read_config(const Setting& root, const std::filesystem::path& folder, Config& config) {
  std::optional<Setting> horizons;
  std::optional<Setting> signals;
  std::optional<Setting> capacity;
  std::optional<Setting> dispatch;
  std::optional<Setting> queries;

  using S = const Setting&;
  std::vector<Setting::Key> keys{
      {"listen", [&](S value) { config.listen = read_optional_address(value); }},
      {"agent_check", [&](S value) { config.agent_check = read_optional_address(value); }},
      {"interval", [&](S value) { config.interval = parse_interval(value.text()); }},
      {"procfs", [&](S value) { config.procfs = value.text(); }},
      {"sysfs", [&](S value) { config.sysfs = value.text(); }},
      {"state_dir", [&](S value) { config.state_dir = value.text(); }},
      {"history", [&](S value) { read_history(value, config.history); }},
      {"timezone", [&](S value) { config.timezone = read_timezone(value); }},
      {"signals", [&](S value) { signals.emplace(value); }},
      {"cpu_steal", [&](S value) { config.cpu_steal = value.flag(); }},
      {"metrics", [&](S value) { read_metrics(value, config); }},
      {"tls", [&](S value) { read_tls(value, folder, config); }},
      {"auth", [&](S value) { read_auth(value, folder, config); }},
      {"capacity", [&](S value) { capacity.emplace(value); }},
      {"dispatch", [&](S value) { dispatch.emplace(value); }},
      {"cgroups", [&](S value) { config.cgroups = read_groups(value); }},
      {"processes", [&](S value) { config.processes = read_groups(value); }},
      {"posted_limit", [&](S value) { config.posted_limit = value.count(0, max_posted); }},
      {"probes", [&](S value) { read_probes(value, folder, config); }},
      {"jobs", [&](S value) { read_jobs(value, config.jobs); }},
      {"prometheus", [&](S value) { read_prometheus(value, folder, config); }},
      {"queries", [&](S value) { queries.emplace(value); }},
      {"devices",
       [&](S devices) {
         devices.table({
             {"disks", [&](S value) { config.disks = read_patterns(value); }},
             {"interfaces", [&](S value) { config.interfaces = read_patterns(value); }},
             {"filesystems", [&](S value) { config.filesystems = read_patterns(value); }},
             {"limit", [&](S value) { config.device_limit = value.count(1, max_devices); }},
         });
       }},
  };
  std::ranges::copy(model_keys(config.models, horizons), std::back_inserter(keys));
  root.table(keys);

  // These can be judged only once the rest is known.
  if (queries) queries->blame([&] { read_queries(*queries, config); });
  if (capacity) capacity->blame([&] { read_capacities(*capacity, config); });
  if (dispatch) dispatch->blame([&] { read_dispatch(*dispatch, config); });
  if (horizons) horizons->blame([&] { check_horizons(config); });
  if (signals) signals->blame([&] { read_signal_tables(*signals, config); });
}

}  // namespace

Config parse_config(std::string_view bytes, std::string_view file, Config defaults) {
  Config config = std::move(defaults);
  Setting::parse(to_utf8(bytes), file, [&](const Setting& root) {
    read_config(root, std::filesystem::path(file).parent_path(), config);
  });
  return config;
}

Config load_config(const std::filesystem::path& file) {
  return parse_config(read_file(file, max_file), file.native());
}

}  // namespace foreload
