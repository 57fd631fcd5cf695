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
  guard(config, load_tls(config.tls_certificate, config.tls_key));
  listen(config);
  start_threads();
}

// With every thread stopped for a moment, nothing that a reload replaces needs a lock.
void Service::reload(const Config& config) {
  Tls tls = load_tls(config.tls_certificate, config.tls_key);
  while (!workers_.empty()) workers_.pop_back();
  try {
    pipeline_.reconfigure(config);
  } catch (const Error&) {
    start_threads();
    throw;
  }
  guard(config, std::move(tls));
  start_threads();
}

void Service::post(const PostedSample& sample) {
  const std::scoped_lock turn(clients_);
  pipeline_.inbox.post({&sample, 1}, BootClock::now());
}

void Service::take_leave() {
  leaving_ = true;
  if (checked_at_.load() > BootClock::now() - recently) std::this_thread::sleep_for(leave_taking);
}

void Service::guard(const Config& config, Tls tls) {
  routes_.require({config.token, config.user, config.password});
  server_.use_tls(std::move(tls));
}

void Service::listen(const Config& config) {
  if (config.listen) {
    http_address_ = server_.listen_http(*config.listen, [this](const Request& request) {
      return read([&](const Snapshot& snapshot, Instant now) {
        return routes_.answer(request, snapshot, now);
      });
    });
  }
  if (config.agent_check) {
    agent_check_address_ = server_.listen_line(*config.agent_check, [this] {
      return read(std::bind_front(&Service::answer_agent_check, this));
    });
  }
}

std::string Service::answer_agent_check(const Snapshot& snapshot, Instant now) {
  checked_at_ = now;
  return agent_check_line(leaving_ ? snapshot.neutral_weight : snapshot.advice_at(now).weight);
}

// A reload stops them in the reverse order, so the others work on while a scan of sysfs ends.
void Service::start_threads() {
  if (http_address_ || agent_check_address_) {
    server_.resume();
    workers_.emplace_back(
        "foreload-net", [this] { server_.run(); }, [this] { server_.stop(); });
  }
  workers_.emplace_back(
      "foreload-model",
      [this] {
        frames_waiting_.wait();
        pipeline_.models.drain();
      },
      [this] { frames_waiting_.notify(); });

  for (const auto& sampler : pipeline_.samplers) {
    if (!sampler) continue;
    const auto ticker =
        std::make_shared<Ticker>(pipeline_.schedule().origin, pipeline_.schedule().interval);
    workers_.emplace_back(
        "foreload-sample",
        [this, ticker, &sampler] {
          if (!ticker->wait()) return;
          sampler->sample();
          frames_waiting_.notify();
        },
        [ticker] { ticker->interrupt(); });
  }

  InventoryFeed& inventory = *pipeline_.inventory;
  workers_.emplace_back(
      "foreload-sysfs",
      [&inventory] {
        inventory.await_request();
        inventory.scan();
      },
      [&inventory] { inventory.request_scan(); });
}

}  // namespace foreload
