#include "config/keys.hpp"

#include <fnmatch.h>

#include "core/signals/descriptor.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_load_signals = 64;

void check_group(std::string_view signal, const std::string& label, std::string_view table,
                 const auto& groups) {
  if (label.empty())
    throw Error(R"(say which one: "{}:NAME", with a name from [{}])", signal, table);
  if (!groups.contains(label))
    throw Error("{} is not a name in [{}]; add it there", quote(label), table);
}

/// Checks that this config gives the signal. Null for any other name, which an application may
/// post.
const BuiltInSignal* check_signal(std::string_view id, const Config& config) {
  const BuiltInSignal* const signal = find_built_in(id);
  if (signal == nullptr) return nullptr;

  const std::string label(id.substr(std::min(id.size(), signal->name.size() + 1)));
  const auto selects = [&](const std::string& pattern) {
    return fnmatch(pattern.c_str(), label.c_str(), 0) == 0;
  };
  using enum BuiltInSignal::Of;
  if (signal->of == cgroup) check_group(signal->name, label, "cgroups", config.cgroups);
  if (signal->of == process_group) check_group(signal->name, label, "processes", config.processes);
  if (signal->of == probe) check_group(signal->name, label, "probes", config.probes);
  if (signal->of == filesystem && !label.starts_with('/'))
    throw Error(R"(say which one by its mount point: "{}:/var")", signal->name);
  if (signal->of == node && id != signal->name) throw Error("write just {}", quote(signal->name));
  if (signal->of == node_or_device && id != signal->name &&
      std::ranges::none_of(id.starts_with("disk") ? config.disks : config.interfaces, selects)) {
    throw Error("no pattern in [devices] selects {}; add one", quote(label));
  }
  if (signal->of == node_or_device && label.find_first_of("*?[") != std::string::npos) {
    throw Error("{} is a pattern; name one device", quote(label));
  }
  if (id == "cpu_steal" && !config.cpu_steal) throw Error("it needs cpu_steal = true");
  return signal;
}

std::string nearest_built_in(std::string_view id) {
  std::vector<std::string_view> names(built_in_signals().size());
  std::ranges::transform(built_in_signals(), names.begin(), &BuiltInSignal::name);
  return suggest(id.substr(0, id.find(':')), names);
}

void read_load_signals(const Setting& list, Config& config) {
  config.load_signals.clear();
  list.items(1, max_load_signals, [&](const Setting& item) {
    const std::string id = item.text();
    const BuiltInSignal* const signal = check_signal(id, config);
    if (!config.capacities.contains(id)) {
      if (signal == nullptr) {
        throw Error("unknown signal {}; {} (a posted signal needs a line in [capacity])", quote(id),
                    nearest_built_in(id));
      }
      if (!signal->has_capacity)
        throw Error("{} has no capacity of its own; give one in [capacity]", quote(id));
    }
    config.load_signals.push_back(id);
  });
}

}  // namespace

void read_capacities(const Setting& table, Config& config) {
  table.entries([&](const std::string& id, const Setting& value) {
    if (check_signal(id, config) == nullptr && !is_signal_name(id)) {
      throw Error("no signal can have this name; {}", nearest_built_in(id));
    }
    config.capacities[id] = value.number(1e-9, 1e18);
  });
}

void read_dispatch(const Setting& table, Config& config) {
  PolicySettings& policy = config.policy;
  using S = const Setting&;
  table.table({
      {"signals", [&](S value) { read_load_signals(value, config); }},
      {"neutral_weight",
       [&](S value) { policy.neutral_weight = static_cast<int>(value.count(1, 100)); }},
      {"busy", [&](S value) { policy.busy = value.number(0.1, 1); }},
      {"overloaded", [&](S value) { policy.overloaded = value.number(0.1, 1); }},
      {"shed_from", [&](S value) { policy.shed_from = value.number(0.1, 0.99); }},
      {"most_shed", [&](S value) { policy.most_shed = value.number(0, 0.95); }},
  });
  if (policy.busy >= policy.overloaded) {
    throw Error("busy is {} and overloaded is {}; make busy the lower", policy.busy,
                policy.overloaded);
  }
}

}  // namespace foreload
