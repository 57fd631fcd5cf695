#include "agent/sampler.hpp"

#include <algorithm>
#include <span>
#include <utility>

namespace foreload {

Sampler::Sampler(std::string name, Collectors collectors, Schedule schedule, Clocks clocks,
                 Duration timeout)
    : Feed(std::move(name), schedule, timeout), clocks_(std::move(clocks)) {
  for (auto& collector : collectors) {
    frame_.collectors.push_back({.name = std::string(collector->name()), .problem = {}});
    sources_.push_back({std::move(collector), clocks_.boot()});
  }
}

bool Sampler::sample() {
  const Instant now = clocks_.boot();
  if (now < schedule().origin) return false;
  const Tick tick = schedule().tick_at(now);
  if (std::exchange(started_, true)) {
    if (tick <= frame_.tick)
      return false;  // the last wake-up was so late that it stood in for this one
    frame_.missed_ticks += static_cast<std::uint64_t>(tick - frame_.tick - 1);
  }

  frame_.tick = tick;
  frame_.time = now;
  frame_.unix_time = clocks_.wall();
  frame_.readings.clear();
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    collect(sources_[i], frame_.collectors[i]);
    // A read that was cut short says nothing of its source, and a successor may have taken over.
    if (stop_.stop_requested()) return false;
  }

  if (!ring().produce([&](Frame& frame) { frame = frame_; })) {
    frame_.dropped_samples += static_cast<std::uint64_t>(std::ranges::count_if(
        frame_.readings, [](const Reading& reading) { return reading.value.has_value(); }));
  }
  return false;
}

void Sampler::set_stop_token(const std::stop_token& stop) {
  stop_ = stop;
  for (const Source& source : sources_) source.collector->set_stop_token(stop);
}

void Sampler::collect(Source& source, CollectorHealth& health) {
  const Instant before = clocks_.boot();
  const Seconds elapsed = before - std::exchange(source.read_at, before);
  begin_read(health.name, before);
  try {
    source.collector->read(elapsed);
    health.problem.clear();
  } catch (const std::exception& error) {
    health.problem = error.what();
    ++health.failures;
  }
  end_read();
  health.omitted = source.collector->omitted();
  health.notice = source.collector->notice();

  // A rate is true only if both its reads succeeded, were about one interval apart, and happened
  // when the clock says. A stall within a read would put many seconds' counts into one.
  const Seconds interval = schedule().interval;
  const bool sound = health.problem.empty() && clocks_.boot() - before < interval / 2;
  const bool had_baseline = std::exchange(source.has_baseline, sound);
  const bool on_time = elapsed > interval / 4 && elapsed < 1.75 * interval;

  const std::size_t first = frame_.readings.size();
  source.collector->report(frame_.readings);
  if (!source.collector->needs_baseline() || (sound && had_baseline && on_time)) return;
  for (Reading& reading : std::span(frame_.readings).subspan(first)) reading.value.reset();
}

}  // namespace foreload
