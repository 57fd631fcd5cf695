#include "collectors/query/inventory.hpp"

#include <fmt/format.h>

#include "collectors/query/matchers.hpp"
#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

/// One series in the last day. Its hours are counted from that day's first.
struct FleetInventory::Sighting {
  /// Of two that end in the same hour, the one that began later has replaced the other.
  [[nodiscard]] auto recency() const { return std::pair(last_hour, first_hour); }

  std::size_t first_hour = SIZE_MAX;
  std::size_t last_hour = 0;
  Duration scrape_interval = std::chrono::hours(1);
  double capacity = NAN;
  double present = NAN;
  bool is_current = true;
};

namespace {

using namespace std::chrono_literals;

/// Just under an hour, so that no sample counts twice.
constexpr Duration hour_window = 1h - 1s;

/// Two series of one resource agree to this share of its capacity.
constexpr double replica_tolerance = 0.02;

/// The names of the labels that the two do not share.
std::set<std::string> differing_names(const Labels& a, const Labels& b) {
  Labels differing;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(differing));
  std::set<std::string> names;
  for (const auto& label : differing) names.insert(label.first);
  return names;
}

Labels host_of(const LiveResource& resource) {
  Labels host = resource.key;
  std::erase_if(host, [&](const auto& label) { return label.first == resource.kind->part; });
  return host;
}

/// Of a device that is mounted in several places, the shortest path is kept.
void drop_bind_mounts(std::vector<LiveResource>& found, LeftOut& left_out) {
  const auto path_of = [](const LiveResource* each) {
    return find_label(each->key, "mountpoint").value_or("");
  };
  std::map<std::tuple<Labels, std::string_view, double>, LiveResource*> kept;
  for (LiveResource& resource : found) {
    const auto device = find_label(resource.labels, "device");
    if (!device || device == "none" || std::isnan(resource.capacity)) continue;
    LiveResource*& best =
        kept.try_emplace({host_of(resource), *device, resource.capacity}, &resource).first->second;
    if (best == &resource ||
        std::abs(best->present - resource.present) > replica_tolerance * resource.capacity)
      continue;
    LiveResource* other = &resource;
    if (path_of(other).size() < path_of(best).size()) std::swap(best, other);
    left_out.add("is another mount of a filesystem that is listed", other->title());
    other->kind = nullptr;
  }
  std::erase_if(found, [](const LiveResource& resource) { return resource.kind == nullptr; });
}

void drop_bonds(std::vector<LiveResource>& found, LeftOut& left_out) {
  std::set<Labels> with_members;
  for (const LiveResource& link : found) {
    if (!is_bond(link.labels) && link.capacity > 0) with_members.insert(host_of(link));
  }
  std::erase_if(found, [&](const LiveResource& link) {
    if (!is_bond(link.labels) || !with_members.contains(host_of(link))) return false;
    left_out.add("is a bond, whose members are listed", link.title());
    return true;
  });
}

}  // namespace

std::string LiveResource::title() const {
  std::string title;
  std::string part;
  for (const auto& [name, value] : key) (name == kind->part ? part : title).append(value) += ' ';
  return printable(trim(title.append(part).append(kind->noun)));
}

FleetInventory::Sightings FleetInventory::sight(const ExportedResource& kind) {
  const SteppedRange day = range_.last(24h, 1h);
  const auto hour_until = [&](Duration offset) {
    return QueryWindow{matchers_, hour_window, offset};
  };
  Sightings sightings;
  day.stream([&](Duration offset) { return kind.samples_query(hour_until(offset)); }, false,
             [&](const Labels& labels, auto counts) {
               Sighting& seen = sightings[labels];
               for (const auto& [hour, count] : counts) {
                 seen.first_hour = std::min(seen.first_hour, hour);
                 seen.last_hour = std::max(seen.last_hour, hour);
                 if (count >= 1)
                   seen.scrape_interval =
                       std::min(seen.scrape_interval, Duration(1h) / std::lround(count));
               }
               newest_hour_ = std::max(newest_hour_, seen.last_hour);
             });
  if (sightings.empty()) return sightings;
  const auto with = [&](const Labels& labels, const auto& use) {
    if (const auto seen = sightings.find(labels); seen != sightings.end()) use(seen->second);
  };

  // Where the newest sample is NaN, that of an earlier hour stands.
  day.stream([&](Duration offset) { return kind.capacity_query(hour_until(offset)); }, false,
             [&](const Labels& labels, auto capacities) {
               for (const auto& [hour, capacity] : capacities) {
                 if (!std::isnan(capacity))
                   with(labels,
                        [&](Sighting& seen) { seen.capacity = capacity > 0 ? capacity : NAN; });
               }
             });
  if (kind.kind == SignalKind::level) {
    for (const auto& [labels, use] : day.at_end(kind.use_query({matchers_, 24h, {}, true})))
      with(labels, [&](Sighting& seen) { seen.present = use; });
  }

  check_last_minutes(kind, day, sightings);
  return sightings;
}

void FleetInventory::check_last_minutes(const ExportedResource& kind, const SteppedRange& day,
                                        Sightings& sightings) const {
  constexpr Duration lately = 5min;
  const std::map<Labels, double> recent = day.at_end(kind.samples_query({matchers_, lately - 1s}));
  for (auto& [labels, seen] : sightings) {
    const bool is_missing =
        !recent.contains(labels) && !recent.empty() && 2 * seen.scrape_interval <= lately;
    seen.is_current = seen.last_hour == newest_hour_ && !is_missing;
  }

  // A series under an hour old has too few samples in that hour to show its interval.
  const auto is_new = [&](const auto& each) { return each.second.first_hour + 2 >= day.steps(); };
  if (std::ranges::none_of(sightings, is_new)) return;
  for (const Duration window : {lately, Duration(20s)}) {
    for (const auto& [labels, count] : day.at_end(kind.samples_query({matchers_, window - 1ms}))) {
      const auto seen = sightings.find(labels);
      if (seen == sightings.end() || !(count >= 2)) continue;
      Duration& interval = seen->second.scrape_interval;
      interval = std::min(interval, window / std::lround(count));
    }
  }
}

// Two series that live side by side with one identity are replicas if their values agree. If they
// do not, the labels in which they differ are part of the identity, as `env` can be.
std::vector<std::string> FleetInventory::key_names(const ExportedResource& kind,
                                                   const Sightings& sightings) {
  std::vector<std::string> names = kind.identity();
  std::map<Labels, const Sightings::value_type*> firsts;
  std::map<std::string, std::pair<std::size_t, std::size_t>> pairs_and_agreeing;
  for (const auto& entry : sightings) {
    const auto& [labels, seen] = entry;
    if (seen.last_hour != newest_hour_ || !seen.is_current) continue;
    const auto& [first_labels, first] =
        *firsts.try_emplace(only(labels, names), &entry).first->second;
    const bool agree = std::abs(seen.present - first.present) <= replica_tolerance * seen.capacity;
    for (const std::string& name : differing_names(labels, first_labels)) {
      auto& [pairs, agreeing] = pairs_and_agreeing[name];
      ++pairs;
      agreeing += agree ? 1 : 0;
    }
  }
  for (const auto& [name, counts] : pairs_and_agreeing) {
    if (10 * counts.second > 9 * counts.first) replica_labels_.insert(name);
    const bool is_replica =
        (kind.kind == SignalKind::load || 10 * counts.second > 9 * counts.first) &&
        replica_labels_.contains(name);
    if (!is_replica && !is_volatile_label(name, kind)) names.push_back(name);
  }
  return names;
}

void FleetInventory::leave_out_excluded(const ExportedResource& kind,
                                        std::vector<LiveResource>& found) {
  const std::vector<std::string> identity = kind.identity();
  for (const ExportedResource::Exclusion& exclusion : kind.exclusions) {
    if (exclusion.promql.empty() || found.empty()) continue;
    // What has the labels of a series speaks of that series only, and not of those that replaced
    // it.
    std::set<Labels> excluded;
    for (const auto& entry : range_.at_end(kind.exclusion_query(exclusion, {matchers_, 24h})))
      excluded.insert(kind.is_volume() ? only(entry.first, identity) : entry.first);
    std::erase_if(found, [&](const LiveResource& resource) {
      if (!excluded.contains(kind.is_volume() ? only(resource.labels, identity) : resource.labels))
        return false;
      left_out_.add(exclusion.reason, resource.title());
      return true;
    });
  }
}

// The server looks at a few moments of each day, and answers only with what was there at one and
// gone at the next. So the live series cost no points, and each ended one costs a single point.
std::set<Labels> FleetInventory::gone_at_some_time(const ExportedResource& kind,
                                                   std::span<const std::string> key_names,
                                                   Duration scrape_interval) const {
  std::set<Labels> gone;
  if (range_.length <= 24h) return gone;
  const auto present = [&](Duration offset) {
    const QueryWindow window{matchers_, std::max<Duration>(scrape_interval, 5min), offset};
    return fmt::format("count by ({}) ({})", fmt::join(key_names, ", "),
                       kind.samples_query(window));
  };
  try {
    range_.last(range_.length, 6h)
        .stream(
            [&](Duration offset) { return present(offset + 6h) + " unless " + present(offset); },
            false, [&](const Labels& key, auto /*counts*/) { gone.insert(key); });
  } catch (const Error& error) {
    range_.log(Severity::warning,
               fmt::format("series that ended over a day ago are not counted: {}", error.what()));
  }
  return gone;
}

LiveResources FleetInventory::find(const ExportedResource& kind) {
  const Sightings sightings = sight(kind);
  LiveResources live{key_names(kind, sightings), {}};

  std::map<Labels, const Sightings::value_type*> newest;
  std::map<Labels, Duration> intervals;
  for (const auto& entry : sightings) {
    const Labels key = only(entry.first, live.key_names);
    const auto*& best = newest.try_emplace(key, &entry).first->second;
    const auto rank = [](const Sighting& seen) {
      return std::pair(seen.is_current, seen.recency());
    };
    if (rank(entry.second) > rank(best->second)) best = &entry;
    Duration& shortest = intervals.try_emplace(key, 1h).first->second;
    shortest = std::min(shortest, entry.second.scrape_interval);
  }
  for (const auto& [key, entry] : newest) {
    const auto& [labels, seen] = *entry;
    LiveResource resource{&kind,          key, labels, seen.capacity, seen.present, intervals[key],
                          seen.is_current};
    if (has_ended(std::chrono::hours(newest_hour_ - seen.last_hour), intervals[key])) {
      left_out_.add(LeftOut::ended, resource.title());
    } else {
      live.found.push_back(std::move(resource));
    }
  }
  const Duration interval = sightings.empty() ? 5min : sightings.begin()->second.scrape_interval;
  for (const Labels& key : gone_at_some_time(kind, live.key_names, interval)) {
    if (!newest.contains(key)) left_out_.add(LeftOut::ended, LiveResource{&kind, key, {}}.title());
  }
  leave_out_excluded(kind, live.found);
  if (kind.part == "mountpoint") drop_bind_mounts(live.found, left_out_);
  if (kind.unit == Unit::bytes_per_second) drop_bonds(live.found, left_out_);
  return live;
}

}  // namespace foreload
