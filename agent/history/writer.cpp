#include "agent/history/writer.hpp"

#include <fmt/core.h>

namespace foreload {
namespace {

constexpr std::size_t max_unwritten = 100'000;

void write_samples(SeriesWriter& writer, std::span<QueuedSample> samples) {
  std::ranges::stable_sort(samples, {}, &QueuedSample::signal);
  std::vector<Sample> points;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const QueuedSample& kept = samples[i];
    points.push_back(kept.sample);
    if (i + 1 < samples.size() && samples[i + 1].signal == kept.signal) continue;
    writer.add_samples(*kept.signal, points, kept.keep_until);
    points.clear();
  }
}

}  // namespace

HistoryWriter::HistoryWriter(HistoryQueues& queues, Store& store, Clocks clocks, Log log)
    : queues_(queues), store_(store), clocks_(std::move(clocks)), log_(std::move(log)) {}

void HistoryWriter::work() {
  queues_.misdated_to_remove.receive(
      [&](std::span<SlotSpan> spans) { std::ranges::copy(spans, std::back_inserter(misdated_)); });
  queues_.sources_to_store.receive([&](std::span<QueuedSource> sources) {
    std::ranges::move(sources, std::back_inserter(unwritten_sources_));
  });
  queues_.steps_to_store.receive([&](std::span<ClosedStep> means) {
    if (unwritten_.size() < max_unwritten) {
      std::ranges::move(means, std::back_inserter(unwritten_));
    } else {
      queues_.steps_to_store.count_dropped(means.size());
    }
  });
  const bool had_samples =
      queues_.samples_to_store.receive([&](std::span<QueuedSample> samples) { write(samples); });
  if (!had_samples && !(unwritten_.empty() && unwritten_sources_.empty() && misdated_.empty()))
    write({});
  queues_.forecasts_to_store.receive([&](std::span<QueuedForecast> issued) {
    write_series([&](SeriesWriter& writer) {
      for (const auto& [signal, forecast] : issued) writer.add_forecast(*signal, forecast);
    });
  });
  queues_.causes_to_store.receive([&](std::span<QueuedCauses> found) {
    store_.write([&](Database& file) {
      in_transaction(file, [&] {
        for (const auto& [signal, causes] : found)
          write_causes(file, *signal, causes, clocks_.wall());
      });
    });
  });
  prune_if_due();
}

bool HistoryWriter::write_series(const std::function<void(SeriesWriter&)>& work) {
  return store_.write([&](Database& file) {
    in_transaction(file, [&] {
      SeriesWriter writer(file);
      work(writer);
    });
  });
}

void HistoryWriter::write(std::span<QueuedSample> samples) {
  const bool written = write_series([&](SeriesWriter& writer) {
    for (const auto& [signal, source] : unwritten_sources_) writer.set_source(*signal, source);
    write_samples(writer, samples);
    for (const ClosedStep& closed : unwritten_) {
      const Signal& signal = *closed.series->signal;
      writer.add_mean(signal, closed.step.index, closed.step.mean);
      if (closed.has_peak()) writer.add_high(signal, closed.step.index, closed.step.high);
    }
    for (const SlotSpan span : misdated_) writer.remove_slots(span);
    if (const auto weight = queues_.weight_to_store.get()) writer.set_weight(*weight);
  });
  if (!written) return queues_.samples_to_store.count_dropped(samples.size());
  unwritten_.clear();
  unwritten_sources_.clear();
  misdated_.clear();
}

void HistoryWriter::prune_if_due() {
  const Instant now = clocks_.boot();
  // Nothing expires by a time that may yet turn out to be wrong.
  if (const auto leap = clock_watch_.observe(now, clocks_.wall()); leap && leap->seconds > 0)
    prune_at_ = now + ClockWatch::trial_period;
  if (store_.is_failing() || now < prune_at_) return;
  prune_at_ = now + slot_length;
  const Retention retention = retention_.get();
  store_.write([&](Database& file) {
    const bool whole = prune(file, retention, clocks_.wall());
    checkpoint(file);
    if (whole || std::exchange(size_logged_, true)) return;
    log_(Severity::warning,
         fmt::format("the history has reached {} MiB, so its oldest days go early; raise max_mib "
                     "in [history]",
                     retention.mebibytes));
  });
}

}  // namespace foreload
