#include "agent/service.hpp"

#include "agent/post_samples.hpp"

namespace foreload {
namespace {

/// HAProxy asks every two seconds unless told otherwise.
constexpr Duration leave_taking{2500};
constexpr Duration recently = std::chrono::seconds(30);

}  // namespace

Service::Service(const Config& config, const Log& log)
    : pipeline_(config, BootClock::now, log),
      routes_([this](std::string_view body, Instant now) {
        return post_samples(pipeline_.inbox, body, now);
      }),
      server_({}, log) {
  listen(config);
  start_pipeline();
}

void Service::take_leave() {
  leaving_ = true;
  if (checked_at_.load() > BootClock::now() - recently) std::this_thread::sleep_for(leave_taking);
}

void Service::listen(const Config& config) {
  if (config.listen) {
    http_address_ = server_.listen_http(*config.listen, [this](const Request& request) {
      const Snapshot& snapshot = pipeline_.snapshots.latest();
      return routes_.answer(request, snapshot, BootClock::now());
    });
  }
  if (config.agent_check) {
    agent_check_address_ = server_.listen_line(*config.agent_check, [this] {
      const Snapshot& snapshot = pipeline_.snapshots.latest();
      checked_at_ = BootClock::now();
      return agent_check_line(leaving_ ? snapshot.neutral_weight
                                       : snapshot.advice_at(checked_at_).weight);
    });
  }
  if (config.listen || config.agent_check) {
    workers_.emplace_back(
        "foreload-net", [this] { server_.run(); }, [this] { server_.stop(); });
  }
}

void Service::start_pipeline() {
  for (Sampler& sampler : pipeline_.samplers) {
    const Ticker& ticker =
        tickers_.emplace_back(pipeline_.schedule.origin, pipeline_.schedule.interval);
    workers_.emplace_back(
        "foreload-sample",
        [this, &ticker, &sampler] {
          ticker.wait();
          sampler.sample();
          frames_waiting_.notify();
        },
        [&ticker] { ticker.interrupt(); });
  }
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
