#pragma once

#include <map>
#include <span>
#include <string>

#include "collectors/collector.hpp"
#include "runtime/ring.hpp"
#include "text/error.hpp"

namespace foreload {

struct PostedSample {
  std::string signal;
  Unit unit = Unit::value;
  double value = 0;
};

/// An Error for samples that are sound, but for which there is no room at present.
class NoRoom : public Error {
 public:
  using Error::Error;
};

/// Carries applications' own samples from one thread to the sampler's.
class Inbox {
 public:
  static constexpr std::size_t most_waiting = 2048;

  /// A signal that has been silent this long is forgotten, and its place is free again.
  static constexpr Duration longest_silence = std::chrono::minutes(10);

  void limit_signals(std::size_t most) { most_signals_ = most; }

  /// Names that the config has given to other signals.
  void reserve_names(std::vector<std::string> names) { reserved_ = std::move(names); }

  /// Takes all of the samples, or throws Error and takes none.
  void post(std::span<const PostedSample> samples, Instant now);

 private:
  friend class PostedCollector;

  struct Letter {
    SignalRef signal;
    double value = 0;
  };

  struct Tally {
    SignalRef signal;
    double sum = 0;
    double count = 0;
    Seconds silence{};
  };

  struct Known {
    SignalRef signal;
    Instant posted_at;
  };

  void check(std::span<const PostedSample> samples) const;

  std::size_t most_signals_ = 0;
  std::vector<std::string> reserved_;
  std::map<std::string, Known, std::less<>> known_;
  Instant next_purge_;
  Ring<Letter> letters_{most_waiting};
  std::map<std::string, Tally> tallies_;  ///< the sampler's, kept here to outlast a reload
};

/// Each posted signal's sample is the mean of what was posted in the interval.
class PostedCollector final : public Collector {
 public:
  explicit PostedCollector(Inbox& inbox) : inbox_(inbox) {}

  [[nodiscard]] std::string_view name() const override { return "posted"; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;

 private:
  Inbox& inbox_;
};

}  // namespace foreload
