#pragma once

#include <algorithm>

#include "agent/pipeline.hpp"
#include "agent/post_samples.hpp"
#include "exporters/routes.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/fake_node.hpp"

namespace foreload {

/// The whole pipeline on a made-up node, with a clock that moves only when it is told to.
class SimulatedAgent : public testing::Test {
 protected:
  void start() {
    pipeline = std::make_unique<Pipeline>(
        config, [this] { return now; },
        [this](Severity, std::string_view line) { log.emplace_back(line); });
    wake();
  }

  void pass(unsigned seconds) {
    node.run_for(seconds);
    now += std::chrono::seconds(seconds);
  }

  void wake() {
    for (const auto& sampler : pipeline->samplers) {
      if (sampler) sampler->sample();
    }
    pipeline->models.drain();
  }

  void run(unsigned seconds) {
    for (unsigned second = 0; second < seconds; ++second) {
      pass(1);
      wake();
    }
  }

  const Snapshot& snapshot() { return pipeline->snapshots.latest(); }

  const SignalState& state(std::string_view name) {
    for (const SignalState& state : snapshot().signals) {
      if (state.signal->name == name) return state;
    }
    throw Error("no signal {}", name);
  }

  Response get(std::string_view target) {
    return routes.answer({.target = target}, snapshot(), now);
  }
  std::string scrape() { return *get("/metrics").body; }

  FakeNode node;
  Config config = node.config();
  Instant now{std::chrono::hours(1)};
  std::vector<std::string> log;
  std::unique_ptr<Pipeline> pipeline;
  Routes routes{[this](std::string_view body, Instant time) {
    return post_samples(pipeline->inbox, body, time);
  }};
};

}  // namespace foreload
