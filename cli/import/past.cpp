#include "cli/import/past.hpp"

#include <mutex>

#include "cli/reader/time_column.hpp"
#include "cli/resources/fleet_means.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// The unit of a signal that is not built in stays open until the agent sees the signal.
StoredSignal stored_signal_of(const Trace& trace) {
  constexpr std::string_view value_column = " value";
  std::string_view selector = trace.name_in_full;
  const bool is_of_history = selector.ends_with(value_column);
  if (is_of_history) selector.remove_suffix(value_column.size());
  if (selector.starts_with('\''))
    selector.remove_prefix(1);  // it kept a spreadsheet from seeing a formula
  const std::string_view name = selector.substr(0, selector.find('{'));
  if (!is_of_history || !is_signal_name(name) || (name != selector && !selector.ends_with("\"}"))) {
    throw Error(
        "{}: {} is no signal; give the columns timestamp, series and value, as `foreload history` "
        "prints them",
        trace.file, quote(selector));
  }
  const BuiltInSignal* const built_in = find_built_in(name);
  const Unit unit = built_in != nullptr ? built_in->descriptor.unit : Unit::value;
  for (const auto& [time, value] : trace.samples) {
    if (!std::isnan(value) && range_of(unit).clamp(value) != value)
      throw Error("{}: {} cannot be {}, since its unit is {}", trace.file, quote(selector), value,
                  name_of(unit));
    if (!is_recent_unix_time(time))
      throw Error("{}: {} has a time that is no date", trace.file, quote(selector));
  }
  return {std::string(selector), built_in != nullptr ? std::string(name_of(unit)) : ""};
}

SignalRef agents_signal_for(const LiveResource& live) {
  const ExportedResource& kind = *live.kind;
  if (kind.part != "mountpoint")
    return make_built_in(kind.name == "memory_used" ? "memory" : kind.name);
  return make_built_in(
      kind.name, {{"mountpoint", std::string(find_label(live.labels, "mountpoint").value_or(""))}});
}

}  // namespace

ImportedMeans means_of_history(std::span<const Trace> traces) {
  ImportedMeans imported;
  for (const Trace& trace : traces) {
    std::vector<Sample>& means = imported[stored_signal_of(trace)];
    for (const Sample& mean : means_over(trace.samples, slot_length)) {
      if (!std::isnan(mean.value)) means.push_back(mean);
    }
  }
  return imported;
}

ImportedMeans means_of_node(const RemoteQuery& server, const std::string& matchers, const Log& log,
                            LeftOut& left_out) {
  FleetMeans node(server, matchers, log, left_out);
  if (node.find(find_resource("memory_used")).size() > 1)
    throw Error("several hosts have this instance; tell them apart with --selector");
  for (const char* const name : {"filesystem_used", "filesystem_inodes_used", "cpu", "net_receive",
                                 "net_transmit", "disk_busy"})
    node.find(find_resource(name));
  for (const ExportedResource& kind : resources_without_limits()) node.find(kind);

  // The node's signal is the sum of its devices, or for the time spent busy their highest.
  std::map<StoredSignal, std::map<double, double>> totals;
  std::mutex mutex;
  node.read([&](const LiveResource& live, std::span<const Sample> means) {
    const SignalRef signal = agents_signal_for(live);
    const double size = signal->unit != live.kind->unit ? live.capacity : 1;
    if (!(size > 0) || (live.kind->part == "mountpoint" && std::isnan(live.capacity))) return;
    const std::scoped_lock lock(mutex);
    for (const auto& [time, mean] : means) {
      double& total = totals[StoredSignal::of(*signal)][time];
      total = range_of(signal->unit)
                  .clamp(signal->unit == Unit::bytes_per_second ? total + mean
                                                                : std::max(total, mean / size));
    }
  });
  ImportedMeans imported;
  for (const auto& [signal, means] : totals) {
    for (const auto& [time, mean] : means) imported[signal].push_back({time, mean});
  }
  return imported;
}

}  // namespace foreload
