#pragma once

#include <memory>
#include <vector>

#include "agent/feed.hpp"
#include "collectors/collector.hpp"

namespace foreload {

using Collectors = std::vector<std::unique_ptr<Collector>>;

/// Reads a set of collectors and puts the frame on its ring. It decides what is a gap.
class Sampler final : public Feed {
 public:
  /// `timeout` is the collectors' own, if they have one.
  Sampler(std::string name, Collectors collectors, Schedule schedule, Clocks clocks,
          Duration timeout = {});

  bool sample() override;
  void set_stop_token(const std::stop_token& stop) override;

 private:
  struct Source {
    std::unique_ptr<Collector> collector;
    Instant read_at{};
    bool has_baseline = false;
  };

  void collect(Source& source, CollectorHealth& health);

  std::vector<Source> sources_;
  Clocks clocks_;
  std::stop_token stop_;
  bool started_ = false;
  Frame frame_;
};

}  // namespace foreload
