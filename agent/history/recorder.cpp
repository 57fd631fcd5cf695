#include "agent/history/recorder.hpp"

#include <fmt/core.h>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// This is well within a tracker's window, so even after a kill the models go on.
constexpr Duration batch_interval = 15s;

/// A signal that has not come back by then is not coming.
constexpr Duration waiting_for_signals = 15min;

/// A restart takes seconds, and after a kill the stored weight is up to a batch older.
constexpr Seconds max_weight_age{60};

/// Over all signals: about two seconds' work.
constexpr std::size_t restart_replay_budget = 200'000;

}  // namespace

Recorder::Recorder(HistoryQueues& queues, Store& store, Log log)
    : queues_(queues), store_(store), log_(std::move(log)) {
  store.read([&](Database& file) {
    stored_ = read_samples(file);
    sources_ = read_sources(file);
    queues.weight_to_store.set(read_weight(file));
  });
  steps_to_replay_ =
      std::min<std::size_t>(stored_steps, restart_replay_budget / (stored_.size() + 1));
}

// A history that names no source is taken to be of the present one.
std::shared_ptr<SeriesHandle> Recorder::make_handle(SignalRef signal, const SignalSpec& spec,
                                                    double now) {
  double since = 0;
  if (spec.history_source == HistorySource::store && !spec.source.empty()) {
    const auto hash = static_cast<std::int64_t>(stable_hash(spec.source));
    const auto [entry, is_new] =
        sources_.try_emplace(StoredSignal::of(*signal), StoredSource{hash});
    StoredSource& source = entry->second;
    const bool changed = source.hash != hash;
    if (changed) source = {hash, now};
    if (is_new || changed) queues_.sources_to_store.add({signal, source});
    since = source.since;
  }
  return std::make_shared<SeriesHandle>(++last_id_, std::move(signal), since);
}

std::vector<Sample> Recorder::take_stored(const SeriesHandle& series, double now) {
  auto found = stored_.extract(StoredSignal::of(*series.signal));
  if (!found) return {};
  std::erase_if(found.mapped(),
                [&](Sample sample) { return sample.time < series.since || sample.time > now; });
  return std::move(found.mapped());
}

void Recorder::add(const SignalRef& signal, const SignalSpec& spec, Sample sample) {
  if (spec.history_source != HistorySource::store) return;
  const Seconds kept_for = std::max<Duration>(stored_steps * spec.schedule.interval, slot_length);
  queues_.samples_to_store.add({signal, sample, sample.time + kept_for.count()});
}

void Recorder::add(const ClosedStep& closed) {
  if (misdated_ && misdated_->holds(closed.step.index)) return;
  queues_.steps_to_fit.add(closed);
  if (closed.spec->history_source == HistorySource::store && !closed.provisional &&
      !std::isnan(closed.step.mean))
    queues_.steps_to_store.add(closed);
}

std::optional<int> Recorder::last_weight(double now) const {
  const auto weight = queues_.weight_to_store.get();
  if (!weight || std::abs(now - weight->time) > max_weight_age.count()) return std::nullopt;
  return static_cast<int>(weight->value);
}

void Recorder::note_clocks(Instant time, double unix_time) {
  if (misdated_ && slot_at(unix_time) >= misdated_->first) misdated_.reset();
  const auto leap = clock_watch_.observe(time, unix_time);
  if (!leap) return;
  const auto size = std::chrono::round<std::chrono::seconds>(Seconds(std::abs(leap->seconds)));
  log_(Severity::warning,
       fmt::format("the wall clock stepped {} by {}{}", leap->seconds > 0 ? "ahead" : "back",
                   format_duration(size),
                   leap->misdated      ? "; the means from while it was ahead are dropped"
                   : leap->seconds < 0 ? "; means that are stored are not replaced"
                                       : ""));
  if (!leap->misdated) return;
  misdated_ = leap->misdated;
  queues_.misdated_to_remove.add(*misdated_);
  send_to_store();
}

void Recorder::send(Instant now) {
  if (!started_at_) started_at_ = sent_at_ = now;
  if (now - *started_at_ > waiting_for_signals) stored_.clear();
  if (queues_.steps_to_fit.send()) queues_.for_fit.notify();
  if (now - sent_at_ < batch_interval) return;
  sent_at_ = now;
  queues_.for_fit.notify();  // to look at the open slots
  send_to_store();
  // A store that fails has said so itself.
  if (drops().total() > 0 && store_.failures() == 0 && !std::exchange(drops_logged_, true))
    log_(Severity::warning, "the disk or the fits fell behind, and history was dropped");
}

void Recorder::send_to_store() {
  const bool sources = queues_.sources_to_store.send();
  const bool samples = queues_.samples_to_store.send();
  const bool steps = queues_.steps_to_store.send();
  // A removal must not overtake the steps that it is for.
  const bool removals = queues_.steps_to_store.pending() == 0 && queues_.misdated_to_remove.send();
  if (sources || samples || steps || removals) queues_.for_store.notify();
}

HistoryDrops Recorder::drops() const {
  return {queues_.samples_to_store.dropped(), queues_.steps_to_store.dropped(),
          queues_.steps_to_fit.dropped()};
}

}  // namespace foreload
