#pragma once

#include <stop_token>

#include "agent/anomalies/anomaly_stage.hpp"
#include "agent/history/long_forecaster.hpp"
#include "agent/store/store.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {

/// The fit thread's work: closed steps in; long forecasts and anomalies out.
class FitStage {
 public:
  FitStage(HistoryQueues& queues, Store& store, Clocks clocks);

  /// For any thread. Rhythms follow this zone's clocks from the next fit on.
  void set_zone(std::shared_ptr<const Zone> zone) { zone_.set(std::move(zone)); }

  /// For any thread.
  void set_sysfs(std::filesystem::path sysfs) { anomalies_.set_sysfs(std::move(sysfs)); }

  /// Takes the steps that have been sent, and brings every band and long forecast up to date.
  void work(const std::stop_token& stop = {});

 private:
  /// Series of one name and the same models, fitted together so that one can tell of another.
  using Group = std::span<LongForecaster* const>;

  /// False if there were none.
  bool take_steps();
  std::vector<LongForecaster*> find_due(const std::stop_token& stop);
  void restore(LongForecaster& forecaster);
  void update(Group group);
  void fit(Group group) const;
  void publish();

  HistoryQueues& queues_;
  Store& store_;
  Clocks clocks_;
  Synchronized<std::shared_ptr<const Zone>> zone_;
  std::map<SeriesId, LongForecaster> forecasters_;
  AnomalyStage anomalies_{queues_, store_};
  Instant published_at_;
};

}  // namespace foreload
