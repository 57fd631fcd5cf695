#include "agent/model_stage.hpp"

#include <algorithm>

#include "core/signals/descriptor.hpp"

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

/// The steps that new models replay at a reload, over all signals: under a second's work.
constexpr std::size_t reload_replay_budget = 100'000;

/// Posts, probes and the like say nothing of whether the agent can sample its node.
bool is_own_sample(const Reading& reading) {
  const BuiltInSignal* const built_in = find_built_in(reading.signal->name);
  return reading.value && built_in != nullptr && built_in->of != BuiltInSignal::Of::probe &&
         built_in->of != BuiltInSignal::Of::filesystem;
}

void write_health(const Store& store, CollectorHealth& health) {
  health.name = "history";
  health.problem = store.is_failing() ? "history is not being stored; the log says why" : "";
  health.failures = store.failures();
  health.omitted = 0;
  health.notice.clear();
}

void rank_by_urgency(Snapshot& snapshot) {
  const Instant now = snapshot.made_at;
  snapshot.plan.clear();
  for (const SignalState& state : snapshot.signals) {
    const LongForecast* const ahead = snapshot.long_forecast(state, now);
    if (ahead != nullptr && ahead->capacity) snapshot.plan.push_back(&state);
  }
  std::ranges::sort(snapshot.plan, {}, [&](const SignalState* state) {
    return std::pair(snapshot.capacity_forecast(*state, now)->urgency(), state);
  });
}

}  // namespace

ModelStage::ModelStage(Snapshots& snapshots, const HistoryQueues& queues, Recorder& recorder,
                       Clocks clocks, Log log)
    : snapshots_(snapshots),
      queues_(queues),
      recorder_(recorder),
      clocks_(std::move(clocks)),
      log_(std::move(log)) {}

void ModelStage::configure(const Sources& sources, std::shared_ptr<const Zone> zone) {
  newest_frame_ = std::max(newest_frame_, sources.feeds.front()->schedule().origin);
  // With another interval there is no trend for a moment, so the policy must warm up again.
  if (!adviser_ || sources.config.interval != config_.interval)
    adviser_ =
        std::make_unique<Adviser>(newest_frame_, recorder_.last_weight(clocks_.wall()), log_);
  config_ = sources.config;
  adviser_->configure(config_);
  zone_ = std::move(zone);
  unix_at_boot_ = clocks_.wall() - Seconds(clocks_.boot().time_since_epoch()).count();

  std::vector<FeedState> old = std::exchange(feeds_, {});
  std::size_t series = 1;
  for (const FeedState& state : old) series += state.table.rows().size();
  for (const auto& feed : sources.feeds) {
    const auto same_name = std::ranges::find_if(old, [&](const FeedState& state) {
      return state.feed && state.feed->name() == feed->name();
    });
    FeedState& state = feeds_.emplace_back(
        same_name != old.end() ? std::move(*same_name)
                               : FeedState{feed, HealthLog(log_), SeriesTable(recorder_)});
    state.feed = feed;
    state.table.configure(config_, feed->schedule(),
                          std::max<std::size_t>(1, reload_replay_budget / series));
  }
  tables_.clear();
  for (const FeedState& state : feeds_) tables_.push_back(&state.table);
  adviser_->update(tables_, newest_frame_);
  recorder_.send(newest_frame_);
  publish();
}

bool ModelStage::work() {
  for (FeedState& state : feeds_) {
    const std::size_t of_backfill = recorder_.is_behind() ? 0 : backfill_frames;
    state.frames_allowed = state.feed->backfills() ? of_backfill : Feed::ring_frames;
  }
  bool changed = queues_.long_forecasts.get() != long_forecasts_;
  bool more = false;
  while (FeedState* const state = next_feed()) {
    state->feed->ring().consume([&](const Frame& frame) { take(frame, *state); }, 1);
    adviser_->update(tables_, newest_frame_);
    changed = true;
    more |= --state->frames_allowed == 0;
  }
  const Instant now = clocks_.boot();
  for (FeedState& state : feeds_) changed |= check_deadline(state, now);
  if (const Advice& advice = adviser_->advice(); advice.load)
    recorder_.note_weight({unix_at_boot_ + Seconds(newest_frame_.time_since_epoch()).count(),
                           static_cast<double>(advice.weight)});
  recorder_.send(newest_frame_);
  if (changed) publish();
  return more;
}

ModelStage::FeedState* ModelStage::next_feed() {
  FeedState* next = nullptr;
  Instant earliest = Instant::max();
  for (FeedState& state : feeds_) {
    const Frame* const frame = state.feed->ring().oldest();
    if (frame == nullptr || state.frames_allowed == 0 || frame->time >= earliest) continue;
    next = &state;
    earliest = frame->time;
  }
  return next;
}

void ModelStage::take(const Frame& frame, FeedState& state) {
  if (&state == &feeds_.front()) recorder_.note_clocks(frame.time, frame.unix_time);
  state.table.update(frame);
  state.health_log.note(frame);
  state.collectors = frame.collectors;
  state.stuck = false;
  state.dropped_samples = frame.dropped_samples;
  state.missed_ticks = frame.missed_ticks;
  newest_frame_ = std::max(newest_frame_, frame.time);
  if (&state == &feeds_.front())
    unix_at_boot_ = frame.unix_time - Seconds(frame.time.time_since_epoch()).count();
  if (std::ranges::any_of(frame.readings, is_own_sample))
    sampled_at_ = std::max(sampled_at_.value_or(frame.time), frame.time);
}

// A stuck collector sends no frame, so its health is changed here, until its next one.
bool ModelStage::check_deadline(FeedState& state, Instant now) {
  const std::string* const name = state.feed->stuck_collector(now);
  if (name == nullptr || std::exchange(state.stuck, true)) return false;
  auto health = std::ranges::find(state.collectors, *name, &CollectorHealth::name);
  if (health == state.collectors.end()) health = state.collectors.insert(health, {*name, ""});
  health->problem = fmt::format("a read of {} has been stuck for over {}", *name,
                                format_duration(state.feed->deadline()));
  state.health_log.note(*health);
  return true;
}

void ModelStage::publish() {
  Snapshot& snapshot = snapshots_.from_models.draft();
  long_forecasts_ = queues_.long_forecasts.get();
  snapshot.version = ++version_;
  snapshot.origin = feeds_.front().feed->schedule().origin;
  snapshot.interval = config_.interval;
  snapshot.unix_at_boot = unix_at_boot_;
  snapshot.level = config_.level();
  snapshot.lean_metrics = config_.lean_metrics;
  snapshot.zone = zone_;
  snapshot.made_at = newest_frame_;
  snapshot.dropped_samples = snapshot.missed_ticks = 0;
  snapshot.history_drops = recorder_.drops();
  {
    Refill signals(snapshot.signals);
    Refill collectors(snapshot.collectors);
    for (const FeedState& state : feeds_) {
      for (const auto& row : state.table.rows())
        row.series->write(signals.next(), *long_forecasts_, scratch_);
      for (const auto& collector : state.collectors) collectors.next() = collector;
      snapshot.dropped_samples += state.dropped_samples;
      snapshot.missed_ticks = std::max(snapshot.missed_ticks, state.missed_ticks);
    }
    if (recorder_.store().is_wanted()) write_health(recorder_.store(), collectors.next());
  }
  snapshot.sampled_at = sampled_at_;
  snapshot.advice = adviser_->advice();
  snapshot.neutral_weight = config_.policy.neutral_weight;
  rank_by_urgency(snapshot);
  snapshots_.status.set(snapshot);
  snapshots_.from_models.publish();
}

}  // namespace foreload
