#include "cli/resources/sources.hpp"
#include "collectors/query/fleet_history.hpp"
#include "collectors/query/range_query.hpp"
#include "core/runtime/parallel.hpp"
#include "core/stats/gaps.hpp"
#include "core/text/encoding.hpp"

namespace foreload {
namespace {

constexpr double default_load_share = 0.9;

/// A link that carries this many times its speed is emulated, and its speed is no limit.
constexpr double over_its_speed = 1.2;

/// The resources of one kind that one query reads.
class Batch {
 public:
  Batch(std::span<const LiveResource> resources, const LiveResources& all,
        const SteppedRange& range, const std::string& matchers, const ResourceRequest& request)
      : resources_(resources),
        all_(&all),
        range_(&range),
        matchers_(&matchers),
        request_(&request) {}

  /// A batch that is too large for the server is halved.
  // NOLINTNEXTLINE(misc-no-recursion)
  void read() const {
    std::vector<Resource> found;
    try {
      found = fetch();
    } catch (const TooLarge&) {
      if (resources_.size() == 1) throw;
      const std::size_t half = resources_.size() / 2;
      for (const auto part : {resources_.first(half), resources_.subspan(half)})
        Batch(part, *all_, *range_, *matchers_, *request_).read();
    }
    for (Resource& resource : found) request_->take(std::move(resource));
  }

 private:
  [[nodiscard]] std::vector<Resource> fetch() const {
    const FleetHistory history = FleetHistory::of(resources_, all_->key_names, *matchers_);
    const bool is_load = history.kind->kind == SignalKind::load;
    auto highs = history.highs(*range_);
    auto present = is_load ? history.present(*range_) : std::map<Labels, double>();

    std::vector<Resource> found;
    std::vector<LiveResource> at_limit;
    std::vector<std::size_t> places;
    for (const LiveResource& live : resources_) {
      const double newest =
          is_load ? present.try_emplace(live.key, NAN).first->second : live.present;
      std::optional<Resource> resource = describe(live, std::move(highs[live.key]), newest);
      if (!resource) continue;
      if (resource->history.recent_peak() >= resource->limit.value_or(Limit{}).value) {
        at_limit.push_back(live);
        places.push_back(found.size());
      }
      found.push_back(std::move(*resource));
    }
    if (at_limit.empty()) return found;

    // Only those that touched their limit are read again, in finer steps, to see for how long.
    const FleetHistory again = FleetHistory::of(at_limit, all_->key_names, *matchers_);
    const Duration step =
        std::min(range_->step,
                 std::max<Duration>(
                     slot_length, std::chrono::round<std::chrono::minutes>(again.scrape_interval)));
    auto fine =
        again.highs(range_->last(std::min<Duration>(range_->length, std::chrono::weeks(1)), step));
    for (std::size_t i = 0; i < at_limit.size(); ++i) {
      Resource& resource = found[places[i]];
      const double limit = resource.limit.value_or(Limit{}).value * scale_of(at_limit[i]);
      resource.history.time_at_limit =
          step *
          std::ranges::count_if(fine[at_limit[i].key], [&](double use) { return use >= limit; });
    }
    return found;
  }

  /// A ratio is of the present size, so that its past stays right after a resize.
  static double scale_of(const LiveResource& live) {
    return live.kind->unit == Unit::ratio ? live.capacity : 1;
  }

  [[nodiscard]] std::optional<Resource> describe(const LiveResource& live, Means highs,
                                                 double present) const {
    const ExportedResource& kind = *live.kind;
    for (double& high : highs) high = high < 0 ? 0 : high / scale_of(live);
    present = std::isnan(present) ? newest_in(highs) : std::max(present, 0.0) / scale_of(live);
    const double capacity = live.capacity / scale_of(live);
    const auto is_over = [&](double high) { return high > over_its_speed * capacity; };
    if (std::isnan(newest_in(highs))) {
      request_->left_out->add(LeftOut::no_value, live.title());
      return std::nullopt;
    }
    const double share =
        request_->share.value_or(kind.kind == SignalKind::load ? default_load_share : 1);
    const Timeline timeline{range_->end, range_->step, range_->step, request_->zone};
    Resource resource{name_of(live),
                      series_unit_of(kind.unit),
                      kind.kind,
                      Range{.lowest = 0},
                      Limit{share * capacity},
                      share,
                      {timeline, std::move(highs), present}};
    // One such step can be a counter that leapt.
    if (kind.unit == Unit::bytes_per_second &&
        std::ranges::count_if(resource.history.last_week(), is_over) > 1) {
      request_->left_out->add("carries more than its stated speed", live.title());
      return std::nullopt;
    }
    return resource;
  }

  std::span<const LiveResource> resources_;
  const LiveResources* all_;
  const SteppedRange* range_;
  const std::string* matchers_;
  const ResourceRequest* request_;
};

}  // namespace

// A volume is the same on whichever node mounts it.
ResourceName name_of(const LiveResource& live) {
  Signal signal{std::string(live.kind->name), live.kind->unit, live.labels};
  if (live.kind->is_volume()) {
    std::erase_if(signal.labels, [](const auto& label) {
      return label.first == "instance" || label.first == "node" || label.first == "metrics_path";
    });
  }
  return {printable(signal.selector()), live.title(),
          printable(find_label(live.labels, "instance").value_or("")), signal.name};
}

SeriesUnit series_unit_of(Unit unit) {
  switch (unit) {
    case Unit::ratio: return {Dimension::percent, 100};
    case Unit::bytes: return {Dimension::bytes};
    case Unit::bytes_per_second: return {.dimension = Dimension::bytes, .per_second = true};
    case Unit::seconds: return {Dimension::time};
    case Unit::value: break;
  }
  return {};
}

void discover_resources(const SteppedRange& range, const std::string& matchers,
                        const ResourceRequest& request) {
  FleetInventory inventory(range, matchers, *request.left_out);
  std::vector<LiveResources> kinds;
  kinds.reserve(exported_resources().size());
  std::vector<Batch> batches;
  for (const ExportedResource& kind : exported_resources()) {
    LiveResources& live = kinds.emplace_back(inventory.find(kind));
    std::erase_if(live.found, [&](const LiveResource& each) {
      if (std::isnan(each.capacity)) request.left_out->add(kind.no_capacity, each.title());
      return std::isnan(each.capacity);
    });
    request.expect(live.found.size());
    for (const auto batch : FleetHistory::batches_of(live.found, range))
      batches.emplace_back(batch, live, range, matchers, request);
  }
  in_parallel(
      batches.size(), [&](std::size_t index) { batches[index].read(); }, max_requests_at_once);
}

}  // namespace foreload
