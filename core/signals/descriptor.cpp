#include "core/signals/descriptor.hpp"

#include <algorithm>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr auto built_in_table = [] {
  using enum BuiltInSignal::Of;
  constexpr SignalDescriptor share{Unit::ratio, SignalKind::load};
  constexpr SignalDescriptor rate{Unit::bytes_per_second, SignalKind::load};
  constexpr SignalDescriptor speed{Unit::bytes_per_second, SignalKind::load, true};
  return std::to_array<BuiltInSignal>({
      {"cpu", node, true, share},
      {"cpu_steal", node, true, share},
      {"memory", node, true, {.unit = Unit::ratio, .implied_capacity = 1}},
      {"cpu_pressure", node, true, share},
      {"io_pressure", node, true, share},
      {"disk_busy",
       node_or_device,
       true,
       {.unit = Unit::ratio, .kind = SignalKind::load, .can_overload = false}},
      {"disk_read", node_or_device, false, rate},
      {"disk_write", node_or_device, false, rate},
      {"net_receive", node_or_device, true, rate},
      {"net_transmit", node_or_device, true, rate},
      {"cgroup_cpu", cgroup, true, share},
      {"cgroup_throttled", cgroup, true, share},
      {"cgroup_memory", cgroup, true, {Unit::bytes}},
      {"cgroup_read", cgroup, false, rate},
      {"cgroup_write", cgroup, false, rate},
      {"cgroup_cpu_pressure", cgroup, true, share},
      {"cgroup_io_pressure", cgroup, true, share},
      {"process_cpu", process_group, true, share},
      {"process_memory", process_group, false, {Unit::bytes}},
      {"filesystem_used", filesystem, true, {Unit::bytes}},
      {"filesystem_inodes_used", filesystem, true, {Unit::value}},
      {"probe_latency", probe, false, {Unit::seconds}},
      {"probe_transfer_rate", probe, false, speed},
      {"probe_throughput", probe, false, speed},
      {"probe_success", probe, false, {Unit::ratio, SignalKind::load, true}},
  });
}();

bool sounds_better_high(std::string_view name) {
  const std::string lower = lowercase(name);
  const auto has_any = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](auto word) { return lower.find(word) != lower.npos; });
  };
  if (has_any({"uptime", "availability"})) return true;
  return has_any({"throughput", "transfer_rate", "bandwidth", "download", "upload", "bps",
                  "success"}) &&
         !has_any({"latency", "time", "duration"});
}

}  // namespace

SignalKind parse_kind(std::string_view name) {
  if (name != "level" && name != "load")
    throw Error(R"(unknown kind {}; choose "level" or "load")", quote(name));
  return name == "level" ? SignalKind::level : SignalKind::load;
}

std::span<const BuiltInSignal> built_in_signals() {
  return built_in_table;
}

const BuiltInSignal* find_built_in(std::string_view id) {
  const auto* const found =
      std::ranges::find(built_in_table, take_until(id, ':'), &BuiltInSignal::name);
  return found == built_in_table.end() ? nullptr : found;
}

SignalRef make_built_in(std::string_view name, Labels labels) {
  return make_signal(name, descriptor_of({std::string(name)}).unit, std::move(labels));
}

SignalDescriptor descriptor_of(const Signal& signal) {
  if (const BuiltInSignal* const built_in = find_built_in(signal.name)) return built_in->descriptor;
  return {signal.unit, signal.unit == Unit::bytes_per_second ? SignalKind::load : SignalKind::level,
          sounds_better_high(signal.name)};
}

double least_notable_change(std::string_view name) {
  const BuiltInSignal* const built_in = find_built_in(take_until(name, '{'));
  if (built_in == nullptr || built_in->of == BuiltInSignal::Of::probe) return 0;
  const Unit unit = built_in->descriptor.unit;
  return unit == Unit::ratio ? 0.05 : unit == Unit::bytes_per_second ? 250'000 : 0;
}

std::optional<SignalKind> kind_in_name(std::string_view name) {
  name = take_until(name, '{');
  if (const BuiltInSignal* const built_in = find_built_in(name)) return built_in->descriptor.kind;
  std::optional<SignalKind> found;
  for (const bool is_rate = name.ends_with("/s") || name.ends_with("/s)"); !name.empty();) {
    take_while(name, [](char c) { return !is_letter(c); });
    const std::string_view word = take_while(name, is_letter);
    if (is_rate ||
        is_one_of(word, {"cpu", "cores", "busy", "load", "traffic", "throughput", "bandwidth",
                         "rps", "qps", "iops", "bps", "kbps", "mbps", "gbps", "rate"}))
      return SignalKind::load;
    if (is_one_of(word, {"disk", "memory", "mem", "heap", "rss", "inodes", "space", "size", "used",
                         "free", "avail", "connections"}))
      found = SignalKind::level;
    if (!found && is_one_of(word, {"requests", "hits"})) found = SignalKind::load;
  }
  return found;
}

bool is_signal_name(std::string_view name) {
  return !name.empty() && name.size() <= 64 && std::ranges::all_of(name, [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '-';
  });
}

}  // namespace foreload
