#include "agent/service.hpp"

namespace foreload {

Service::Service(const Config& config, const Log& log)
    : pipeline_(config, BootClock::now, log),
      ticker_(pipeline_.schedule.origin, config.interval),
      server_({}, log) {
  if (config.listen) {
    http_address_ = server_.listen_http(*config.listen, [this](const Request& request) {
      const Snapshot& snapshot = pipeline_.snapshots.latest();
      return routes_.answer(request, snapshot, BootClock::now());
    });
    workers_.emplace_back(
        "foreload-net", [this] { server_.run(); }, [this] { server_.stop(); });
  }
  workers_.emplace_back(
      "foreload-sample",
      [this] {
        ticker_.wait();
        pipeline_.node.sample();
        frames_waiting_.notify();
      },
      [this] { ticker_.interrupt(); });
  workers_.emplace_back(
      "foreload-model",
      [this] {
        frames_waiting_.wait();
        pipeline_.models.drain();
      },
      [this] { frames_waiting_.notify(); });
  workers_.emplace_back(
      "foreload-sysfs",
      [this] {
        pipeline_.inventory.await_request();
        pipeline_.inventory.scan();
      },
      [this] { pipeline_.inventory.request_scan(); });
}

}  // namespace foreload
