#include "agent/service.hpp"

#include "agent/post_samples.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// HAProxy asks every two seconds unless told otherwise.
constexpr Duration stop_notice = 2500ms;
constexpr Duration balancer_timeout = 30s;

/// How long a feed or a fit is given to end. Nothing is lost by abandoning one.
constexpr Duration grace_period = 500ms;

/// A whole stop, with its notice. The store gets all that is left, to write the last samples.
constexpr Duration stop_timeout = 4500ms;

constexpr Duration backfill_pause = 2ms;

/// A round of fits is over once no step has come for this long.
constexpr Duration rest_after_fits = 2s;

/// Returns how long the next frames may wait: until the store needs them, or a ring is half full.
Duration run_models(Pipeline& pipeline) {
  if (pipeline.models.work()) return 0s;
  auto wait = std::chrono::ceil<Duration>(pipeline.recorder.next_send() - BootClock::now());
  wait = std::max<Duration>(wait, 1s);
  for (const auto& feed : pipeline.sources.feeds)
    wait = std::min(wait, Duration::rep{Feed::ring_frames / 2} * feed->schedule().interval);
  return wait;
}

/// For the history's work, whose failure is no reason to stop sampling and steering.
void log_failure(const Log& log, const char* work, const std::function<void()>& step) try {
  step();
} catch (const std::exception& error) {
  log(Severity::error, fmt::format("{} failed: {}", work, error.what()));
}

void run_feed(Feed& feed, const Ticker& ticker, ModelPacer& pacer, const std::stop_token& stop) {
  feed.set_stop_token(stop);
  for (bool running = true; running;) {
    const bool more = feed.sample();
    pacer.frame_added(feed.readings_that_can_wait());
    running = more ? pause_for(backfill_pause, stop) : ticker.wait(stop);
  }
}

void run_store(Pipeline& pipeline, const Log& log, const std::stop_token& stop) {
  const Wakeup& work_waiting = pipeline.queues.for_store;
  for (std::optional<Duration> timeout; work_waiting.wait(stop, std::exchange(timeout, {}));) {
    log_failure(log, "storing history", [&] { pipeline.writer.work(); });
    log_failure(log, "storing runs", [&] {
      pipeline.runs.work();
      timeout = pipeline.jobs.rebuild_next();
    });
  }
  log_failure(log, "storing history", [&] { pipeline.flush(); });
}

void run_fits(Pipeline& pipeline, const Log& log, const std::function<void()>& tidy,
              const std::stop_token& stop) {
  lower_thread_priority();
  const Wakeup& steps_waiting = pipeline.queues.for_fit;
  for (std::optional<Duration> timeout; steps_waiting.wait(stop, timeout);) {
    bool fitted = true;
    log_failure(log, "a long forecast", [&] { fitted = pipeline.fits.work(stop); });
    if (!fitted && timeout) tidy();
    timeout = fitted ? std::optional(rest_after_fits) : std::nullopt;
  }
}

}  // namespace

Service::Service(const Config& config, const Log& log)
    : log_(log),
      pipeline_(std::make_shared<Pipeline>(config, Clocks{}, log_)),
      routes_(pipeline_->jobs, std::bind_front(post_samples, std::ref(*pipeline_->posts)),
              [this](const Request& request, Instant) {
                return pipeline_->runs.accept(request, unix_now());
              }),
      server_(std::make_shared<Server>(Server::Limits{}, log_)) {
  set_access(config, load_tls(config.tls_certificate, config.tls_key));
  listen(config);
}

void Service::start(std::function<void()> tidy) {
  // The store thread also holds the server, to which it sends the answers to reports of runs.
  store_worker_.emplace("foreload-store",
                        [pipeline = pipeline_, server = server_, log = log_](const auto& stop) {
                          run_store(*pipeline, log, stop);
                        });
  fit_worker_.emplace("foreload-fit",
                      [pipeline = pipeline_, log = log_, tidy = std::move(tidy)](const auto& stop) {
                        run_fits(*pipeline, log, tidy, stop);
                      });
  start_models();
  start_sources();
  if (http_address_ || agent_check_address_)
    network_worker_.emplace("foreload-net", [this](const auto& stop) { server_->run(stop); });
}

// Each stage stops after the one that feeds it, so that all that was sampled reaches the store.
Service::~Service() {
  const Instant now = BootClock::now();
  const Instant deadline = std::min(now, stopping_since_.load()) + stop_timeout;
  if (fit_worker_) fit_worker_->request_stop();
  network_worker_.reset();
  stop_sources_except({}, now + grace_period);
  model_worker_.reset();
  if (store_worker_ && !store_worker_->stop_or_abandon(deadline - BootClock::now()))
    log_(Severity::warning, "the disk does not answer, so the last samples are not stored");
  if (fit_worker_) fit_worker_->stop_or_abandon(now + grace_period - BootClock::now());
  log_.close();
}

void Service::reload(const Config& config) {
  Tls tls = load_tls(config.tls_certificate, config.tls_key);
  Sources next = pipeline_->prepare(config);

  pacer_->hurry();  // so that no reader waits for the model thread while it is at rest
  stop_sources_except(next, BootClock::now() + grace_period);
  model_worker_.reset();
  pipeline_->apply(std::move(next));
  set_access(config, std::move(tls));
  start_models();
  start_sources();
}

void Service::announce_stop() {
  const Instant now = BootClock::now();
  stopping_since_ = now;
  if (checked_at_.load() > now - balancer_timeout) std::this_thread::sleep_for(stop_notice);
}

void Service::set_access(const Config& config, Tls tls) {
  const std::scoped_lock lock(readers_);
  routes_.require({config.token, config.user, config.password});
  server_->use_tls(std::move(tls));
}

void Service::listen(const Config& config) {
  if (config.listen) {
    http_address_ = server_->listen_http(*config.listen, [this](const Request& request) {
      return read(std::bind_front(&Routes::answer, &routes_, std::cref(request)),
                  Routes::reads_snapshot(request));
    });
  }
  if (config.agent_check) {
    agent_check_address_ = server_->listen_line(*config.agent_check, [this] {
      return read(std::bind_front(&Service::answer_agent_check, this));
    });
  }
}

std::string Service::answer_agent_check(const Snapshot& snapshot, Instant now) {
  checked_at_ = now;
  const bool stopping = stopping_since_.load() <= now;
  return agent_check_line(stopping ? snapshot.neutral_weight : snapshot.advice_at(now).weight);
}

void Service::start_models() {
  pacer_->hurry();
  model_worker_.emplace("foreload-model", [this](const std::stop_token& stop) {
    pacer_->run(stop, [this] { return run_models(*pipeline_); });
  });
}

void Service::start_sources() try {
  const Sources& sources = pipeline_->sources;
  for (const auto& feed : sources.feeds) {
    if (source_workers_.contains(feed.get())) continue;
    const auto ticker =
        std::make_shared<const Ticker>(feed->schedule().origin, feed->schedule().interval);
    source_workers_.try_emplace(feed.get(), "foreload-sample",
                                [feed, ticker, pacer = pacer_](const auto& stop) {
                                  run_feed(*feed, *ticker, *pacer, stop);
                                });
  }
  source_workers_.try_emplace(
      sources.inventory.get(), "foreload-sysfs",
      [inventory = sources.inventory](const auto& stop) { inventory->run(stop); });
} catch (const Error& error) {
  throw std::runtime_error(error.what());  // with only some threads, no config can be kept
}

void Service::stop_sources_except(const Sources& kept, Instant deadline) {
  std::map<const void*, Worker> stopping = std::exchange(source_workers_, {});
  for (const auto& feed : kept.feeds) source_workers_.insert(stopping.extract(feed.get()));
  source_workers_.insert(stopping.extract(kept.inventory.get()));

  for (auto& [source, worker] : stopping) worker.request_stop();
  for (auto& [source, worker] : stopping) worker.stop_or_abandon(deadline - BootClock::now());
}

}  // namespace foreload
