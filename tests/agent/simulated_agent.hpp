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
        config, Clocks{[this] { return now; }, [this] { return unix_time(); }},
        [this](Severity, std::string_view line) { log.emplace_back(line); });
    routes = std::make_unique<Routes>(std::bind_front(post_samples, std::ref(*pipeline->posts)),
                                      [this](const Request& request, Instant) {
                                        return pipeline->runs.accept(request, unix_time());
                                      });
    wake();
  }

  void reload() { pipeline->apply(pipeline->prepare(config)); }

  /// As by `kill -9`, unless the pipeline has been flushed.
  void restart_after(unsigned seconds) {
    pipeline.reset();
    pass(seconds);
    start();
  }

  [[nodiscard]] double unix_time() const {
    return unix_at_boot + Seconds(now.time_since_epoch()).count();
  }

  void pass(unsigned seconds) {
    node.run_for(seconds);
    now += std::chrono::seconds(seconds);
  }

  void wake() {
    for (const auto& feed : pipeline->sources.feeds) {
      while (feed->sample()) run_stages();
    }
    run_stages();
  }

  void run_stages() {
    while (pipeline->models.work()) {
    }
    if (!with_history) return;
    pipeline->writer.work();
    pipeline->fits.work();
    pipeline->models.work();
    pipeline->writer.work();
  }

  void run(unsigned seconds) {
    for (unsigned second = 0; second < seconds; ++second) {
      pass(1);
      wake();
    }
  }

  /// It lasts until the next call.
  const Snapshot& snapshot() {
    return *pipeline->snapshots.read([](const Snapshot& latest) { return &latest; });
  }

  const SignalState& state(std::string_view name) {
    for (const SignalState& state : snapshot().signals) {
      if (state.signal->name == name) return state;
    }
    throw Error("no signal {}", name);
  }

  Response ask(const Request& request) {
    pipeline->jobs.publish();  // as the store thread's timer would have
    const auto at_once = routes->answer_at_once(request, pipeline->snapshots.status.get(), now);
    Response response = at_once ? *at_once : routes->render(request, snapshot(), now);
    if (const auto later = response.later) {
      later([&](Response reply) { response = std::move(reply); });
      pipeline->runs.work();
    }
    return response;
  }

  Response get(std::string_view target) { return ask({.target = target}); }
  std::string scrape() { return *get("/metrics").body; }

  FakeNode node;
  Config config = node.config();
  Instant now{std::chrono::hours(1)};
  std::vector<std::string> log;
  std::unique_ptr<Pipeline> pipeline;
  std::unique_ptr<Routes> routes;
  double unix_at_boot = 1'700'002'800;  ///< so that `now` starts at a midnight in UTC
  bool with_history = false;            ///< whether the store's and the fits' stages run too
};

}  // namespace foreload
