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

/// A backfill gets this many frames' work at a time, so that the node's own are not kept waiting.
constexpr std::size_t backfill_frames = 4;

/// Whether the signal is of something named that the new config has dropped, or means otherwise.
bool redefined(const Signal& signal, const Config& before, const Config& after) {
  const auto differs = [&](auto table) {
    const std::string& name = signal.labels.front().second;
    const auto now = (after.*table).find(name);
    return now == (after.*table).end() || now->second != (before.*table).at(name);
  };
  const BuiltInSignal* const built_in = find_built_in(signal.name);
  if (built_in == nullptr) return false;
  using enum BuiltInSignal::Of;
  return (built_in->of == cgroup && differs(&Config::cgroups)) ||
         (built_in->of == process_group && differs(&Config::processes)) ||
         (built_in->of == probe && differs(&Config::probes));
}

/// Posts, probes and the like say nothing of whether the agent can sample its node.
bool is_own_sample(const Reading& reading) {
  const BuiltInSignal* const built_in = find_built_in(reading.signal->name);
  return reading.value && built_in != nullptr && built_in->of != BuiltInSignal::Of::probe &&
         built_in->of != BuiltInSignal::Of::filesystem;
}

void write_health(const Archive& archive, CollectorHealth& health) {
  health.name = "history";
  health.problem = archive.is_failing() ? "history is not being stored; the log says why" : "";
  health.failures = archive.failures();
  health.omitted = 0;
}

}  // namespace

ModelStage::ModelStage(TripleBuffer<Snapshot>& snapshots, Recorder& recorder, Log log)
    : snapshots_(snapshots), recorder_(recorder), log_(std::move(log)) {}

void ModelStage::configure(const Config& config, const Feeds& feeds,
                           std::shared_ptr<const Zone> zone, double unix_at_boot) {
  const bool same_roots = config.procfs == config_.procfs && config.sysfs == config_.sysfs;
  const bool same_load = adviser_ && same_roots && config.interval == config_.interval &&
                         config.models() == config_.models();
  if (!same_roots) std::erase_if(lanes_, [](const Lane& lane) { return !lane.feed->is_query(); });
  std::vector<Lane> lanes;
  lanes.reserve(feeds.size());
  for (const auto& feed : feeds) lanes.push_back(lane_for(feed, config));
  lanes_ = std::move(lanes);

  newest_frame_ = std::max(newest_frame_, feeds.front()->schedule().origin);
  if (!same_load) adviser_ = std::make_unique<Adviser>(newest_frame_, log_);
  adviser_->configure(config);
  config_ = config;
  zone_ = std::move(zone);
  unix_at_boot_ = unix_at_boot;
  publish();
}

/// The lane that the feed's forerunner had, with those of its series that can go on; or a new one.
ModelStage::Lane ModelStage::lane_for(const std::shared_ptr<Feed>& feed, const Config& config) {
  Pace pace{feed->schedule(), config.models_every(feed->schedule().interval)};
  for (Lane& old : lanes_) {
    if (!old.feed || old.feed->name() != feed->name() || old.table.pace() != pace) continue;
    if (feed->is_query() && feed != old.feed) break;
    Lane lane = std::move(old);
    lane.feed = feed;
    lane.table.drop_if([&](const Signal& signal) { return redefined(signal, config_, config); });
    lane.table.forget_config();
    return lane;
  }
  return {feed, HealthLog(log_), {std::make_shared<const Pace>(std::move(pace)), recorder_}};
}

void ModelStage::drain() {
  for (bool backfilling = true; backfilling;) {
    backfilling = false;
    std::size_t frames = 0;
    for (Lane& lane : lanes_) {
      const bool is_query = lane.feed->is_query();
      if (is_query && recorder_.is_behind()) continue;
      const std::size_t taken = lane.feed->ring().consume(
          [&](const Frame& frame) { take(frame, lane); }, is_query ? backfill_frames : SIZE_MAX);
      backfilling |= is_query && taken == backfill_frames;
      frames += taken;
    }
    recorder_.send(newest_frame_);
    if (frames > 0) publish();
  }
}

void ModelStage::take(const Frame& frame, Lane& lane) {
  lane.table.update(frame, config_);
  lane.health_log.note(frame);
  lane.collectors = frame.collectors;
  lane.dropped_samples = frame.dropped_samples;
  lane.missed_ticks = frame.missed_ticks;
  newest_frame_ = std::max(newest_frame_, frame.time);
  if (&lane == &lanes_.front())
    unix_at_boot_ = frame.unix_time - Seconds(frame.time.time_since_epoch()).count();
  if (std::ranges::any_of(frame.readings, is_own_sample))
    sampled_at_ = std::max(sampled_at_.value_or(frame.time), frame.time);
}

void ModelStage::publish() {
  Snapshot& snapshot = snapshots_.draft();
  snapshot.version = ++version_;
  snapshot.origin = lanes_.front().feed->schedule().origin;
  snapshot.interval = config_.interval;
  snapshot.unix_at_boot = unix_at_boot_;
  snapshot.level = config_.level;
  snapshot.zone = zone_;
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
    if (recorder_.archive().is_wanted()) write_health(recorder_.archive(), collectors.next());
  }
  snapshot.sampled_at = sampled_at_;
  adviser_->advise(snapshot);
  snapshots_.publish();
}

}  // namespace foreload
