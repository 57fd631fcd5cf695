#include "agent/library/prediction.hpp"
#include "agent/service.hpp"
#include "config/file.hpp"
#include "config/resolve.hpp"
#include "exporters/metrics.hpp"
#include "foreload/prometheus.hpp"

namespace foreload {
namespace {

Config config_of(std::string_view text) {
  Config defaults;
  defaults.listen.reset();
  return parse_config(text, "config", defaults);
}

Log log_to(std::function<void(std::string_view)> log) {
  if (!log) return standard_error_log();
  return [log = std::move(log)](Severity, std::string_view line) { log(line); };
}

/// Whether the config gives this horizon to any signal that is sampled at its interval.
bool is_configured(const Config& config, Duration horizon) {
  Config one_table;
  one_table.interval = config.interval;
  const auto gives = [&](const ModelSettings& models) {
    if (!models.horizons.empty()) one_table.models.horizons = models.horizons;
    return resolve_spec(one_table, {}, {{}, config.interval}).has_horizon(horizon);
  };
  return gives(config.models) ||
         std::ranges::any_of(config.signals, gives, &SignalSettings::models);
}

}  // namespace

struct Agent::Parts {
  Parts(Config settings, const Log& log) : config(std::move(settings)), service(config, log) {
    service.start();
  }

  Config config;
  Service service;
  std::mutex admitting;
  Shedder shedder{};
};

Agent::Agent(std::string_view config, std::function<void(std::string_view)> log)
    : parts_(new Parts(config_of(config), log_to(std::move(log)))) {}

Agent::Agent(Agent&& other) noexcept = default;
Agent& Agent::operator=(Agent&& other) noexcept = default;
Agent::~Agent() = default;

Agent::Load Agent::load() const {
  const Advice advice = parts_->service.status().advice_at(BootClock::now());
  return {name_of(advice.state), advice.weight, advice.load};
}

bool Agent::admit() {
  return admit(Priority::normal);
}

bool Agent::admit(Priority priority) {
  const Advice advice = parts_->service.status().advice_at(BootClock::now());
  const std::scoped_lock lock(parts_->admitting);
  return parts_->shedder.admit(advice, static_cast<RequestPriority>(priority));
}

std::optional<Prediction> Agent::forecast(std::string_view signal,
                                          std::chrono::milliseconds horizon) const {
  std::optional<Prediction> first;
  bool known = false;
  parts_->service.snapshots()->read([&](const Snapshot& snapshot) {
    const Instant now = BootClock::now();
    const SignalState* const state = snapshot.find(signal);
    known = state != nullptr && state->spec->has_horizon(horizon);
    if (!known) return;
    snapshot.each_forecast(*state, now, [&](const ExportedForecast& made) {
      if (!made.of_first_predictor || made.horizon != horizon) return;
      const auto trend = horizon < min_long_horizon ? state->trends.front()
                                                    : snapshot.long_forecast(*state, now)->mean();
      first = to_prediction(trend.value_or(made.value), made);
    });
  });
  if (!known && !is_configured(parts_->config, horizon))
    throw Error("{} is not among the config's horizons", format_duration(horizon));
  return first;
}

bool Agent::post(std::string_view signal, double value) {
  try {
    parts_->service.post({.signal = std::string(signal), .value = value});
    return true;
  } catch (const NoRoom&) {
    return false;
  }
}

std::string Agent::metrics() const {
  return parts_->service.snapshots()->read(
      [](const Snapshot& snapshot) { return render_metrics(snapshot, BootClock::now()); });
}

std::optional<std::uint16_t> Agent::port() const {
  const auto& address = parts_->service.http_address();
  return address ? std::optional(address->port) : std::nullopt;
}

class AgentCollectable final : public prometheus::Collectable {
 public:
  explicit AgentCollectable(const Agent& agent) : snapshots_(agent.parts_->service.snapshots()) {}

  [[nodiscard]] std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> families;
    if (const auto snapshots = snapshots_.lock()) {
      snapshots->read([&](const Snapshot& snapshot) {
        collect_metrics(snapshot, BootClock::now(), [&](prometheus::MetricFamily family) {
          families.push_back(std::move(family));
        });
      });
    }
    return families;
  }

 private:
  std::weak_ptr<Snapshots> snapshots_;
};

std::shared_ptr<prometheus::Collectable> collectable(const Agent& agent) {
  return std::make_shared<AgentCollectable>(agent);
}

}  // namespace foreload
