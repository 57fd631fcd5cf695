#include "agent/history/recorder.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// Well within a tracker's window, so that even after a kill the models go on where they were.
constexpr Duration between_batches = 15s;

/// A signal that has not come back by then is not coming.
constexpr Duration waiting_for_signals = 15min;

/// Over all signals: about two seconds' work.
constexpr std::size_t most_replayed = 200'000;

}  // namespace

Recorder::Recorder(Mail& mail, Archive& archive) : mail_(mail), archive_(archive) {
  archive.read([&](Database& file) { recent_ = read_samples(file); });
  steps_to_replay_ = std::min<std::size_t>(recent_steps, most_replayed / (recent_.size() + 1));
}

std::vector<Sample> Recorder::take_recent(const Signal& signal) {
  auto found = recent_.extract(StoredSignal::of(signal));
  return found ? std::move(found.mapped()) : std::vector<Sample>();
}

void Recorder::add(const SignalRef& signal, Sample sample, Duration interval) {
  if (!archive_.is_wanted() || signal->queried) return;
  const Seconds kept_for = std::max<Duration>(recent_steps * interval, slot_length);
  mail_.samples_to_store.add({signal, sample, sample.time + kept_for.count()});
}

void Recorder::add(const SlotMean& mean) {
  mail_.means_to_fit.add(mean);
  if (archive_.is_wanted() && !mean.subject->signal->queried && !mean.provisional &&
      !std::isnan(mean.value))
    mail_.means_to_store.add(mean);
}

void Recorder::send(Instant now) {
  if (!started_at_) started_at_ = sent_at_ = now;
  if (now - *started_at_ > waiting_for_signals) recent_.clear();
  if (mail_.means_to_fit.send()) mail_.for_fit.notify();
  if (now - sent_at_ < between_batches) return;
  sent_at_ = now;
  send_all();
}

void Recorder::send_all() {
  const bool samples = mail_.samples_to_store.send();
  if (mail_.means_to_store.send() || samples) mail_.for_store.notify();
}

}  // namespace foreload
