#include "agent/anomalies/anomaly_stage.hpp"

namespace foreload {
namespace {

// Services are read once a slot, and sooner for an incident that wants its causes.
constexpr std::chrono::seconds interval_at_onset{10};
constexpr std::chrono::seconds interval_in_incident{60};

}  // namespace

void AnomalyStage::set_zone(std::shared_ptr<const Zone> zone) {
  if (zone == zone_) return;
  for (auto& [id, watch] : watches_) watch.set_zone(zone.get());
  zone_ = std::move(zone);
}

void AnomalyStage::take(const ClosedStep& closed) {
  const SeriesId id = closed.series->id;
  auto found = watches_.find(id);
  if (found != watches_.end() &&
      !(closed.spec->finds_anomalies && found->second.can_take(closed))) {
    closed.series->anomalies.set(nullptr);
    watches_.erase(std::exchange(found, watches_.end()));
  }
  if (!closed.spec->finds_anomalies) return;
  if (found == watches_.end()) {
    std::vector<Sample> means;
    CausesByTime causes;
    if (closed.spec->history_source == HistorySource::store) {
      store_.read([&](Database& file) {
        means = read_means(file, StoredSignal::of(*closed.series->signal));
        causes = read_causes(file, *closed.series->signal);
      });
    }
    found = watches_.try_emplace(id, closed, means, std::move(causes), zone_.get()).first;
  }
  found->second.take(closed);
}

void AnomalyStage::update(Instant now) {
  std::erase_if(watches_, [](const auto& entry) { return entry.second.series().gone.load(); });
  for (auto& [id, watch] : watches_) watch.look_at_open_slot();
  find_causes(now);
  for (const auto& [id, watch] : watches_) {
    const AnomalyState* const state = watch.state();
    watch.series().anomalies.set(state != nullptr ? std::make_shared<const AnomalyState>(*state)
                                                  : nullptr);
  }
  if (queues_.causes_to_store.send()) queues_.for_store.notify();
}

void AnomalyStage::find_causes(Instant now) {
  bool is_any_known = false;
  ServiceWatch::Resources disturbed;
  std::vector<std::pair<SeriesWatch*, ServiceWatch::Resource>> unexplained;
  for (auto& [id, watch] : watches_) {
    const auto resource = ServiceWatch::resource_of(*watch.series().signal);
    if (!resource || watch.state() == nullptr) continue;
    is_any_known = true;
    if (watch.open_incident() != nullptr) disturbed.set(*resource);
    if (watch.wants_causes()) unexplained.emplace_back(&watch, *resource);
  }
  const auto interval = unexplained.empty() ? slot_length
                        : was_disturbed_    ? interval_in_incident
                                            : interval_at_onset;
  const auto read_at = services_.read_at();
  if (!is_any_known || (read_at && now - *read_at < interval)) return;

  services_.add(read_services(sysfs_.get()), now, disturbed);
  was_disturbed_ = read_at && disturbed.any();
  for (const auto& [watch, resource] : unexplained) {
    watch->set_causes(services_.causes(resource, watch->open_incident()->is_rise()));
    if (store_.is_wanted() && !watch->wants_causes())
      queues_.causes_to_store.add({watch->series().signal, watch->causes()});
  }
}

}  // namespace foreload
