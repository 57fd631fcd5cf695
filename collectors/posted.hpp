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

  struct Letter {
    SignalRef signal;
    double value = 0;
  };

  explicit Inbox(std::size_t most_signals) : most_signals_(most_signals) {}

  /// Takes all of the samples, or throws Error and takes none.
  void post(std::span<const PostedSample> samples, Instant now);

  /// The sampler's end.
  Ring<Letter>& letters() { return letters_; }

 private:
  struct Known {
    SignalRef signal;
    Instant posted_at;
  };

  void check(std::span<const PostedSample> samples, Instant now);

  std::size_t most_signals_;
  std::map<std::string, Known, std::less<>> known_;
  Ring<Letter> letters_{most_waiting};
};

/// Each posted signal's sample is the mean of what was posted in the interval.
class PostedCollector final : public Collector {
 public:
  explicit PostedCollector(Inbox& inbox) : inbox_(inbox) {}

  [[nodiscard]] std::string_view name() const override { return "posted"; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;

 private:
  struct Tally {
    SignalRef signal;
    double sum = 0;
    double count = 0;
    Seconds silence{};
  };

  Inbox& inbox_;
  std::map<std::string, Tally> tallies_;
};

}  // namespace foreload
