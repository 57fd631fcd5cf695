#include "cli/anomalies/review.hpp"

namespace foreload {
namespace {

/// A series that has no host is one by itself.
const std::string& host_of(const ResourceName& name) {
  return name.host.empty() ? name.series : name.host;
}

/// Hosts reach their bounds at different moments of one event. But a peer's blip explains no long
/// incident, so the peer must have been unusual for a quarter of it.
std::size_t count_unusual_peers(const IncidentReview::Entry& own,
                                std::span<IncidentReview::Entry* const> group) {
  constexpr double slack = 1800;
  std::map<std::string_view, double> overlaps;
  for (const IncidentReview::Entry* other : group) {
    if (host_of(other->name) == host_of(own.name) ||
        other->incident.is_rise() != own.incident.is_rise())
      continue;
    const double overlap = std::min(own.incident.end, other->incident.end + slack) -
                           std::max(own.incident.start, other->incident.start - slack);
    if (overlap > 0) overlaps[host_of(other->name)] += overlap;
  }
  return static_cast<std::size_t>(std::ranges::count_if(overlaps, [&](const auto& peer) {
    return 4 * peer.second >= own.incident.end - own.incident.start;
  }));
}

std::vector<Chart::Row> rows_around(const Incident& incident, std::span<const Chart::Row> rows,
                                    Seconds step) {
  const double margin = std::max({6 * 3600.0, 24 * step.count(), incident.end - incident.start});
  return {std::ranges::lower_bound(rows, incident.start - 2 * margin, {}, &Chart::Row::time),
          std::ranges::upper_bound(rows, incident.end + margin, {}, &Chart::Row::time)};
}

}  // namespace

bool IncidentReview::add(const WatchedSeries& series, bool has_ended) {
  IncidentFinder finder(series.step, series.least_change, &zone_);
  std::vector<Chart::Row> rows;
  bool is_judged = false;
  for (const Sample& sample : series.samples) {
    const UsualBand band = finder.add(sample).within(series.range);
    is_judged = is_judged || (band.is_known() && !std::isnan(sample.value));
    if (draws_)
      rows.push_back({sample.time, NAN, sample.value, band.expected, band.lower, band.upper});
  }
  if (!is_judged) return false;

  const std::scoped_lock lock(mutex_);
  ++series_judged_;
  if (series.group) hosts_[{*series.group, series.name.resource}].insert(host_of(series.name));
  for (Incident incident : finder.incidents()) {
    if (incident.end <= since_) continue;
    incident.is_open = incident.is_open && !has_ended;
    incident.expected = series.range.clamp(incident.expected);
    Entry& entry = entries_.emplace_back(Entry{incident, series.name, series.unit, series.group});
    if (draws_ && is_drawn(incident.score)) entry.rows = rows_around(incident, rows, series.step);
  }
  return true;
}

bool IncidentReview::is_drawn(double score) {
  scores_drawn_.insert(score);
  if (scores_drawn_.size() > Charts::max_drawn) scores_drawn_.erase(scores_drawn_.begin());
  return score >= *scores_drawn_.begin();
}

void IncidentReview::finish() {
  std::ranges::sort(entries_, {}, [](const Entry& entry) {
    return std::tuple(-entry.incident.score, std::string_view(entry.name.series),
                      entry.incident.start);
  });
  std::map<Group, std::vector<Entry*>> groups;
  for (Entry& entry : entries_) {
    if (entry.group) groups[{*entry.group, entry.name.resource}].push_back(&entry);
  }
  for (const auto& [group, members] : groups) {
    for (Entry* entry : members) {
      entry->peers = hosts_[group].size() - 1;
      entry->unusual_peers = count_unusual_peers(*entry, members);
    }
  }
}

}  // namespace foreload
