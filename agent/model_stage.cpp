#include "agent/model_stage.hpp"

#include <algorithm>

namespace foreload {
namespace {

/// Refills a list in place, so that its elements keep the buffers that they have grown.
template <class T>
class Refill {
 public:
  explicit Refill(std::vector<T>& list) : list_(list) {}
  ~Refill() { list_.resize(used_); }
  Refill(const Refill&) = delete;
  Refill& operator=(const Refill&) = delete;

  T& next() { return used_++ < list_.size() ? list_[used_ - 1] : list_.emplace_back(); }

 private:
  std::vector<T>& list_;
  std::size_t used_ = 0;
};

}  // namespace

ModelStage::ModelStage(const Config& config, Instant origin, std::list<Sampler>& samplers,
                       TripleBuffer<Snapshot>& snapshots, const Log& log)
    : models_(config.models()),
      schedule_{origin, config.interval},
      adviser_(config, origin),
      snapshots_(snapshots) {
  for (Sampler& sampler : samplers)
    lanes_.push_back({&sampler.ring(), SeriesTable(config), HealthLog(log)});
  publish();
}

void ModelStage::drain() {
  std::size_t frames = 0;
  for (Lane& lane : lanes_)
    frames += lane.ring->consume([&](const Frame& frame) { lane.take(frame); });
  if (frames > 0) publish();
}

void ModelStage::Lane::take(const Frame& frame) {
  table.update(frame);
  health_log.note(frame);
  collectors = frame.collectors;
  dropped_samples = frame.dropped_samples;
  missed_ticks = frame.missed_ticks;
  time = frame.time;
}

void ModelStage::publish() {
  Snapshot& snapshot = snapshots_.draft();
  snapshot.version = ++version_;
  snapshot.origin = schedule_.origin;
  snapshot.interval = schedule_.interval;
  snapshot.models = models_;
  snapshot.made_at = schedule_.origin;
  snapshot.dropped_samples = snapshot.missed_ticks = 0;
  {
    Refill signals(snapshot.signals);
    Refill collectors(snapshot.collectors);
    for (const Lane& lane : lanes_) {
      for (const auto& row : lane.table.rows()) row.series->write(signals.next());
      for (const auto& collector : lane.collectors) collectors.next() = collector;
      snapshot.made_at = std::max(snapshot.made_at, lane.time);
      snapshot.dropped_samples += lane.dropped_samples;
      snapshot.missed_ticks = std::max(snapshot.missed_ticks, lane.missed_ticks);
    }
  }
  for (const SignalState& state : snapshot.signals) {
    sampled_at_ = std::max(sampled_at_, state.sampled_at);
  }
  snapshot.sampled_at = sampled_at_;
  adviser_.advise(snapshot);
  snapshots_.publish();
}

}  // namespace foreload
