#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "collectors/collector.hpp"
#include "runtime/ring.hpp"
#include "signals/frame.hpp"

namespace foreload {

/// When samples are due: at `origin + n * interval`.
struct Schedule {
  Instant origin;
  Duration interval;

  /// The tick nearest to this time.
  [[nodiscard]] Tick tick_at(Instant time) const {
    return (time - origin + Instant::duration(interval) / 2) / interval;
  }
};

using Clock = std::function<Instant()>;
using Collectors = std::vector<std::unique_ptr<Collector>>;

/// Reads a set of collectors and puts the frame on its ring. It decides what is a gap.
class Sampler {
 public:
  /// How many ticks the models may fall behind before samples are dropped.
  static constexpr std::size_t ring_frames = 32;

  Sampler(Collectors collectors, Schedule schedule, Clock clock);

  /// Takes the sample that is due, unless it has been taken. For the sampler's thread.
  void sample();

  /// The other end is the model thread's.
  Ring<Frame>& ring() { return ring_; }

 private:
  struct Source {
    std::unique_ptr<Collector> collector;
    Instant read_at{};
    bool has_baseline = false;
  };

  void collect(Source& source, CollectorHealth& health);

  std::vector<Source> sources_;
  Schedule schedule_;
  Clock clock_;
  bool started_ = false;
  Frame frame_;
  Ring<Frame> ring_{ring_frames};
};

}  // namespace foreload
