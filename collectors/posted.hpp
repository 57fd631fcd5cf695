#pragma once

#include <map>
#include <mutex>
#include <span>
#include <string>
#include <unordered_map>

#include "collectors/collector.hpp"
#include "core/runtime/ring.hpp"
#include "core/text/error.hpp"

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

/// Carries applications' own samples from any thread to the sampler's.
class PostQueue {
 public:
  static constexpr std::size_t max_waiting = 2048;

  /// A signal that has been silent this long is forgotten, and its place is free again.
  static constexpr Duration max_silence = std::chrono::minutes(10);

  /// `reserved` are names that the config has given to other signals.
  void configure(std::size_t max_signals, std::vector<std::string> reserved);

  /// Takes all of the samples, or throws Error and takes none.
  void post(std::span<const PostedSample> samples, Instant now);

  /// For the sampler: each signal's mean since the last call, which was `elapsed` ago.
  void take_means(Seconds elapsed, std::vector<Reading>& readings);

 private:
  struct Entry {
    SignalRef signal;
    double value = 0;
  };

  struct Sum {
    SignalRef signal;
    double total = 0;
    double count = 0;
    Seconds silence{};
  };

  struct Known {
    SignalRef signal;
    Instant posted_at;
  };

  void check(std::span<const PostedSample> samples) const;

  std::mutex posting_;
  std::size_t max_signals_ = 0;
  std::vector<std::string> reserved_;
  std::unordered_map<std::string, Known> known_;
  Instant next_purge_;
  Ring<Entry> entries_{max_waiting};

  std::mutex taking_;  ///< only a sampler that a reload has replaced can hold it against another
  std::map<std::string, Sum> sums_;
};

/// Each posted signal's sample is the mean of what was posted in the interval.
class PostedCollector final : public Collector {
 public:
  explicit PostedCollector(std::shared_ptr<PostQueue> posts) : posts_(std::move(posts)) {}

  [[nodiscard]] std::string_view name() const override { return "posted"; }
  void read(Seconds elapsed) override { posts_->take_means(elapsed, means_); }
  void report(std::vector<Reading>& readings) const override;

 private:
  std::shared_ptr<PostQueue> posts_;
  std::vector<Reading> means_;
};

}  // namespace foreload
