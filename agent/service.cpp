#include "agent/service.hpp"

#include "agent/post_samples.hpp"
#include "core/text/strings.hpp"
#include "exporters/json.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// At a start with no weight to go by, agent checks wait up to this long for the first load.
/// HAProxy keeps the weight that it has meanwhile, which is better than any guess.
constexpr Duration first_load_timeout = 1500ms;

/// With each at its limit of CPU time, a scrape behind them all is still in time.
constexpr int max_waiting_reads = 32;

constexpr Duration refusal_log_interval = 10min;

/// How long a feed or a fit is given to end. Nothing is lost by abandoning one.
constexpr Duration grace_period = 500ms;

/// A whole stop. The store gets all that is left, to write the last samples.
constexpr Duration stop_timeout = 4500ms;

constexpr Duration backfill_pause = 2ms;

/// With no frame for this long, the model thread wakes by itself to look for stuck feeds.
constexpr Duration deadline_check_interval = 2s;

/// For work whose failure is no reason to stop sampling and steering.
void log_failure(const Log& log, const char* work, const std::function<void()>& step) try {
  step();
} catch (const std::exception& error) {
  log(Severity::error, fmt::format("{} failed: {}", work, error.what()));
}

bool is_remote_read(const Request& request) {
  std::string_view target = request.target;
  return request.method == "POST" && take_until(target, '?') == "/api/v1/read";
}

void run_feed(Feed& feed, const Ticker& ticker, const Wakeup& for_models,
              const std::stop_token& stop) {
  feed.set_stop_token(stop);
  for (bool running = true; running;) {
    const bool more = feed.sample();
    for_models.notify();
    running = more ? pause_for(backfill_pause, stop) : ticker.wait(stop);
  }
}

void run_store(Pipeline& pipeline, const Log& log, const std::stop_token& stop) {
  const Wakeup& work_waiting = pipeline.queues.for_store;
  for (std::optional<Duration> timeout; work_waiting.wait(stop, std::exchange(timeout, {}));) {
    log_failure(log, "storing history", [&] { pipeline.writer.work(); });
    log_failure(log, "storing runs", [&] {
      pipeline.jobs.follow_store();
      pipeline.runs.work();
      const auto rebuild_in = pipeline.jobs.rebuild_next();
      timeout = pipeline.jobs.publish();
      if (rebuild_in) timeout = std::min(*rebuild_in, timeout.value_or(*rebuild_in));
    });
  }
  log_failure(log, "storing history", [&] { pipeline.flush(); });
}

void run_fits(Pipeline& pipeline, const Wakeup& for_models, const Log& log,
              const std::stop_token& stop) {
  lower_thread_priority();
  while (pipeline.queues.for_fit.wait(stop)) {
    log_failure(log, "a long forecast", [&] { pipeline.fits.work(stop); });
    for_models.notify();
  }
}

}  // namespace

Service::Service(const Config& config, const Log& log)
    : log_(log),
      pipeline_(std::make_shared<Pipeline>(config, Clocks{}, log_)),
      routes_(std::bind_front(post_samples, std::ref(*pipeline_->posts)),
              [this](const Request& request, Instant) {
                return pipeline_->runs.accept(request, unix_now());
              }),
      server_(std::make_shared<Server>(Server::Limits{}, log_)) {
  set_access(config, load_tls(config.tls_certificate, config.tls_key));
  listen(config);
}

void Service::start() {
  // The store thread also holds the server, to which it sends the answers to reports of runs.
  store_worker_.emplace("foreload-store",
                        [pipeline = pipeline_, server = server_, log = log_](const auto& stop) {
                          run_store(*pipeline, log, stop);
                        });
  fit_worker_.emplace("foreload-fit",
                      [pipeline = pipeline_, log = log_, for_models = for_models_](
                          const auto& stop) { run_fits(*pipeline, *for_models, log, stop); });
  start_models();
  start_sources();
  if (http_address_) {
    render_worker_.emplace("foreload-render", [this](const auto& stop) {
      while (for_render_.wait(stop)) renders_.run_waiting(stop);
    });
  }
  if (http_address_ || agent_check_address_)
    network_worker_.emplace("foreload-net", [this](const auto& stop) { server_->run(stop); });
}

// Each stage stops after the one that feeds it, so that all that was sampled reaches the store.
Service::~Service() {
  const Instant now = BootClock::now();
  const Instant deadline = now + stop_timeout;
  if (fit_worker_) fit_worker_->request_stop();
  network_worker_.reset();
  render_worker_.reset();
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

  stop_sources_except(next, BootClock::now() + grace_period);
  model_worker_.reset();
  pipeline_->apply(std::move(next));
  set_access(config, std::move(tls));
  start_models();
  start_sources();
}

void Service::set_access(const Config& config, Tls tls) {
  routes_.require({config.token, config.user, config.password});
  server_->use_tls(std::move(tls));
}

void Service::listen(const Config& config) {
  if (config.listen)
    http_address_ = server_->listen_http(*config.listen, std::bind_front(&Service::answer, this));
  if (config.agent_check)
    agent_check_address_ =
        server_->listen_line(*config.agent_check, [this] { return answer_agent_check(); });
}

Response Service::answer(const Request& request) {
  if (auto response = routes_.answer_at_once(request, status(), BootClock::now()))
    return note_refused_read(request, *std::move(response));
  return respond_later(std::bind_front(&Service::queue_render, this, request));
}

void Service::queue_render(const Request& request, const Reply& reply) {
  const int reads = is_remote_read(request) ? 1 : 0;
  const auto finish = [this, request, reply, reads](Response response) {
    waiting_reads_ -= reads;
    reply(note_refused_read(request, std::move(response)));
  };
  const auto render = [this, request, finish] {
    Response response = refuse(500, "the request failed; the agent's log says why");
    log_failure(log_, "a request", [&] {
      response = pipeline_->snapshots.read([&](const Snapshot& snapshot) {
        return routes_.render(request, snapshot, BootClock::now());
      });
    });
    finish(std::move(response));
  };
  waiting_reads_ += reads;
  if (waiting_reads_ > max_waiting_reads) {
    finish(refuse(503, fmt::format("over the limit of {} waiting reads", max_waiting_reads)));
  } else if (!renders_.push(render)) {
    finish(
        refuse(503, fmt::format("over the limit of {} waiting requests", TaskQueue::max_waiting)));
  }
}

// Prometheus turns a refusal into a warning that rules discard, so nobody else will tell of it.
Response Service::note_refused_read(const Request& request, Response response) {
  if (response.status < 400 || !is_remote_read(request)) return response;
  ++pipeline_->snapshots.refused_reads;
  if (const Instant now = BootClock::now(); now >= log_refusal_at_.load()) {
    log_refusal_at_ = now + refusal_log_interval;
    log_(Severity::warning, fmt::format("refused a remote read: {}", trim(*response.body)));
  }
  return response;
}

std::string Service::answer_agent_check() const {
  const Instant now = BootClock::now();
  const NodeStatus node = status();
  const Advice advice = node.advice_at(now);
  const bool waits = advice.is_guess && now - node.origin < first_load_timeout;
  return waits ? "" : agent_check_line(advice.weight);
}

// The last round takes the frames that came before the stop.
void Service::start_models() {
  model_worker_.emplace("foreload-model", [this](const std::stop_token& stop) {
    for (bool running = true, more = false; running;) {
      running = for_models_->wait(stop, more ? 0s : deadline_check_interval);
      more = pipeline_->models.work();
    }
  });
}

void Service::start_sources() try {
  const Sources& sources = pipeline_->sources;
  for (const auto& feed : sources.feeds) {
    if (source_workers_.contains(feed.get())) continue;
    const auto ticker =
        std::make_shared<const Ticker>(feed->schedule().origin, feed->schedule().interval);
    source_workers_.try_emplace(feed.get(), "foreload-sample",
                                [feed, ticker, for_models = for_models_](const auto& stop) {
                                  run_feed(*feed, *ticker, *for_models, stop);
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
