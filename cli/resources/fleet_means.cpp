#include "cli/resources/fleet_means.hpp"

#include "cli/resources/sources.hpp"
#include "collectors/query/fleet_history.hpp"
#include "collectors/query/range_query.hpp"
#include "core/runtime/clock.hpp"
#include "core/runtime/parallel.hpp"

namespace foreload {

FleetMeans::FleetMeans(const RemoteQuery& server, std::string matchers, const Log& log,
                       LeftOut& left_out)
    : range_{server.server, start_of(slot_at(server.end.value_or(unix_now()))), server.range,
             slot_length, log},
      matchers_(std::move(matchers)),
      inventory_({server.server, std::floor(server.end.value_or(unix_now())), server.range,
                  slot_length, log},
                 matchers_, left_out) {
  if (range_.steps() > Timeline::max_steps)
    throw Error("--range is over the limit of {} five-minute steps", Timeline::max_steps);
}

// A load that cannot fill is still a load.
std::span<const LiveResource> FleetMeans::find(ExportedResource kind) {
  if (kind.kind == SignalKind::load) kind.exclusions = {};
  return found_.emplace_back(inventory_.find(kinds_.emplace_back(kind))).found;
}

void FleetMeans::read(const Use& use) {
  std::vector<std::pair<std::span<const LiveResource>, const LiveResources*>> batches;
  for (LiveResources& all : found_) {
    for (const auto batch : FleetHistory::batches_of(all.found, range_))
      batches.emplace_back(batch, &all);
  }
  in_parallel(
      batches.size(), [&](std::size_t i) { read_batch(batches[i].first, *batches[i].second, use); },
      max_requests_at_once);
}

// NOLINTNEXTLINE(misc-no-recursion): a batch that is too large for the server is halved
void FleetMeans::read_batch(std::span<const LiveResource> batch, const LiveResources& all,
                            const Use& use) const {
  std::map<Labels, std::vector<double>> means;
  try {
    means = FleetHistory::of(batch, all.key_names, matchers_).means(range_);
  } catch (const TooLarge&) {
    if (batch.size() == 1) throw;
    read_batch(batch.first(batch.size() / 2), all, use);
    return read_batch(batch.subspan(batch.size() / 2), all, use);
  }
  for (const LiveResource& live : batch) {
    const double size = live.kind->unit == Unit::ratio ? live.capacity : 1;
    std::vector<Sample> samples;
    for (Slot slot = slot_at(range_.end) - static_cast<Slot>(range_.steps());
         const double mean : means[live.key]) {
      if (std::isfinite(mean / size))
        samples.push_back({start_of(slot), range_of(live.kind->unit).clamp(mean / size)});
      ++slot;
    }
    use(live, samples);
  }
}

}  // namespace foreload
