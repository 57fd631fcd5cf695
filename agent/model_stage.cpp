#include "agent/model_stage.hpp"

#include <algorithm>

#include "signals/built_in.hpp"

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

/// Whether the signal is of a named group that the new config has dropped, or means otherwise.
bool redefined(const Signal& signal, const Config& before, const Config& after) {
  return std::ranges::any_of(signal.labels, [&](const auto& label) {
    if (label.first == "device") return false;
    const auto groups = label.first == "cgroup" ? &Config::cgroups : &Config::processes;
    const auto now = (after.*groups).find(label.second);
    return now == (after.*groups).end() || now->second != (before.*groups).at(label.second);
  });
}

}  // namespace

ModelStage::ModelStage(TripleBuffer<Snapshot>& snapshots, const Log& log)
    : snapshots_(snapshots), log_(log) {
  while (lanes_.size() < Samplers().size()) lanes_.push_back({HealthLog(log)});
}

void ModelStage::configure(const Config& config, Schedule schedule, const Samplers& samplers) {
  const bool same_models = config.models() == models_ && config.interval == config_.interval &&
                           config.procfs == config_.procfs && config.sysfs == config_.sysfs;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    lanes_[i].table.drop_if(
        [&](const Signal& signal) { return !same_models || redefined(signal, config_, config); });
    lanes_[i].ring = samplers[i] ? &samplers[i]->ring() : nullptr;
    if (!samplers[i]) lanes_[i].collectors.clear();
  }
  newest_frame_ = std::max(newest_frame_, schedule.origin);
  if (!same_models) adviser_ = std::make_unique<Adviser>(newest_frame_, log_);
  adviser_->configure(config);
  config_ = config;
  models_ = config.models();
  schedule_ = schedule;
  publish();
}

void ModelStage::drain() {
  std::size_t frames = 0;
  for (Lane& lane : lanes_) {
    if (lane.ring != nullptr)
      frames += lane.ring->consume([&](const Frame& frame) { take(frame, lane); });
  }
  if (frames > 0) publish();
}

void ModelStage::take(const Frame& frame, Lane& lane) {
  lane.table.update(frame, config_);
  lane.health_log.note(frame);
  lane.collectors = frame.collectors;
  lane.dropped_samples = frame.dropped_samples;
  lane.missed_ticks = frame.missed_ticks;
  newest_frame_ = std::max(newest_frame_, frame.time);

  // An application's posts say nothing of whether the agent itself can sample.
  const auto own_sample = [](const Reading& reading) {
    return reading.value && find_built_in(reading.signal->name) != nullptr;
  };
  if (std::ranges::any_of(frame.readings, own_sample))
    sampled_at_ = std::max(sampled_at_.value_or(frame.time), frame.time);
}

void ModelStage::publish() {
  Snapshot& snapshot = snapshots_.draft();
  snapshot.version = ++version_;
  snapshot.origin = schedule_.origin;
  snapshot.interval = schedule_.interval;
  snapshot.models = models_;
  snapshot.made_at = newest_frame_;
  snapshot.dropped_samples = snapshot.missed_ticks = 0;
  {
    Refill signals(snapshot.signals);
    Refill collectors(snapshot.collectors);
    for (const Lane& lane : lanes_) {
      for (const auto& row : lane.table.rows()) row.series->write(signals.next());
      for (const auto& collector : lane.collectors) collectors.next() = collector;
      snapshot.dropped_samples += lane.dropped_samples;
      snapshot.missed_ticks = std::max(snapshot.missed_ticks, lane.missed_ticks);
    }
  }
  snapshot.sampled_at = sampled_at_;
  adviser_->advise(snapshot);
  snapshots_.publish();
}

}  // namespace foreload
