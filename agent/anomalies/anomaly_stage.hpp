#pragma once

#include "agent/anomalies/series_watch.hpp"
#include "agent/anomalies/service_watch.hpp"
#include "agent/store/store.hpp"

namespace foreload {

/// Part of the fit thread's work: closed steps in; bands, incidents and their causes out.
class AnomalyStage {
 public:
  AnomalyStage(HistoryQueues& queues, Store& store) : queues_(queues), store_(store) {}

  /// For any thread. Services are sought under this root.
  void set_sysfs(std::filesystem::path sysfs) { sysfs_.set(std::move(sysfs)); }

  /// Call it before the others. Null is UTC.
  void set_zone(std::shared_ptr<const Zone> zone);

  void take(const ClosedStep& closed);

  /// Brings what each watched series publishes up to date.
  void update(Instant now);

 private:
  void find_causes(Instant now);

  HistoryQueues& queues_;
  Store& store_;
  Synchronized<std::filesystem::path> sysfs_;
  std::shared_ptr<const Zone> zone_;
  std::map<SeriesId, SeriesWatch> watches_;
  ServiceWatch services_;
  bool was_disturbed_ = false;
};

}  // namespace foreload
