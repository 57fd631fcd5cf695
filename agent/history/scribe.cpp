#include "agent/history/scribe.hpp"

#include "store/series_tables.hpp"

namespace foreload {
namespace {

constexpr std::size_t most_unwritten = 100'000;

void write_samples(SeriesWriter& writer, std::span<KeptSample> samples) {
  std::ranges::stable_sort(samples, {}, &KeptSample::signal);
  std::vector<Sample> points;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const KeptSample& kept = samples[i];
    points.push_back(kept.sample);
    if (i + 1 < samples.size() && samples[i + 1].signal == kept.signal) continue;
    writer.add_samples(*kept.signal, points, kept.keep_until);
    points.clear();
  }
}

}  // namespace

Scribe::Scribe(Mail& mail, Archive& archive, Clocks clocks, Log log)
    : mail_(mail), archive_(archive), clocks_(std::move(clocks)), log_(std::move(log)) {}

void Scribe::work() {
  mail_.means_to_store.receive([&](std::span<SlotMean> means) {
    if (unwritten_.size() < most_unwritten)
      std::ranges::move(means, std::back_inserter(unwritten_));
  });
  bool written = false;
  mail_.samples_to_store.receive([&](std::span<KeptSample> samples) {
    write(samples);
    written = true;
  });
  if (!written && !unwritten_.empty()) write({});
  prune_if_due();
}

void Scribe::write(std::span<KeptSample> samples) {
  archive_.write([&](Database& file) {
    file.transaction([&] {
      SeriesWriter writer(file);
      write_samples(writer, samples);
      for (const SlotMean& mean : unwritten_)
        writer.set_mean(*mean.subject->signal, mean.slot, mean.value);
    });
    unwritten_.clear();
  });
}

void Scribe::prune_if_due() {
  const Instant now = clocks_.boot();
  if (archive_.is_failing() || (pruned_at_ && now - *pruned_at_ < slot_length)) return;
  pruned_at_ = now;
  archive_.write([&](Database& file) {
    if (prune(file, retention_, clocks_.wall()) || std::exchange(size_logged_, true)) return;
    log_(Severity::warning,
         fmt::format("the history has reached {} MiB, so its oldest days go early; raise max_mib "
                     "in [history]",
                     retention_.mebibytes));
  });
}

}  // namespace foreload
