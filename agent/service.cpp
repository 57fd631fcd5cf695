#include "agent/service.hpp"

#include "agent/post_samples.hpp"

namespace foreload {
namespace {

/// HAProxy asks every two seconds unless told otherwise.
constexpr Duration leave_taking{2500};
constexpr Duration backfill_pause{2};
constexpr Duration recently = std::chrono::seconds(30);

}  // namespace

Service::Service(const Config& config, const Log& log)
    : log_(log),
      pipeline_(config, {}, log),
      routes_(pipeline_.jobs, std::bind_front(post_samples, std::ref(pipeline_.inbox)),
              [this](const Request& request, Instant) {
                return pipeline_.runs.accept(request, unix_now());
              }),
      server_({}, log) {
  guard(config, load_tls(config.tls_certificate, config.tls_key));
  listen(config);
  start_threads();
}

Service::~Service() {
  stop_threads();
  pipeline_.flush();
}

// With every thread stopped for a moment, nothing that a reload replaces needs a lock.
void Service::reload(const Config& config) {
  Tls tls = load_tls(config.tls_certificate, config.tls_key);
  stop_threads();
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

// A reload stops them in the reverse order, so the others work on while a fit, a write or a scan of
// sysfs ends.
void Service::start_threads() try {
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

  for (const auto& feed : pipeline_.feeds) start_feed(*feed);

  InventoryFeed& inventory = *pipeline_.inventory;
  workers_.emplace_back(
      "foreload-sysfs",
      [&inventory] {
        inventory.await_request();
        inventory.scan();
      },
      [&inventory] { inventory.request_scan(); });
  start_history();
} catch (const Error& error) {
  throw std::runtime_error(error.what());  // with only some threads, no config can be kept
}

void Service::start_feed(Feed& feed) {
  const auto ticker = std::make_shared<Ticker>(feed.schedule().origin, feed.schedule().interval);
  const auto stop = std::make_shared<std::stop_source>();
  feed.heed(stop->get_token());
  workers_.emplace_back(
      "foreload-sample",
      [this, ticker, stop, &feed] {
        const bool more = feed.sample();
        frames_waiting_.notify();
        more ? pause_for(backfill_pause, stop->get_token()) : ticker->wait();
      },
      [ticker, stop] {
        stop->request_stop();
        ticker->interrupt();
      });
}

void Service::start_history() {
  Mail& mail = pipeline_.mail;
  workers_.emplace_back(
      "foreload-store",
      [this, &mail] {
        mail.for_store.wait();
        survive("storing runs", [this] { pipeline_.runs.work(); });
        survive("storing history", [this] { pipeline_.scribe.work(); });
      },
      [&mail] { mail.for_store.notify(); });

  const auto stop = std::make_shared<std::stop_source>();
  workers_.emplace_back(
      "foreload-fit",
      [this, &mail, stop, first = true]() mutable {
        if (std::exchange(first, false)) yield_to_others();
        survive("a long forecast", [&] { pipeline_.outlooks.work(stop->get_token()); });
        mail.for_fit.wait();
      },
      [&mail, stop] {
        stop->request_stop();
        mail.for_fit.notify();
      });
}

void Service::survive(const char* work, const std::function<void()>& step) const try {
  step();
} catch (const std::exception& error) {
  log_(Severity::error, fmt::format("{} failed: {}", work, error.what()));
}

void Service::stop_threads() {
  while (!workers_.empty()) workers_.pop_back();
}

}  // namespace foreload
