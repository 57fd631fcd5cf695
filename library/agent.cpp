#include "agent/service.hpp"
#include "config/file.hpp"
#include "exporters/metrics.hpp"
#include "library/prediction.hpp"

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

std::vector<Duration> horizons_of(const Config& config) {
  std::vector<Duration> horizons;
  const auto add = [&](const auto& models, Duration step) {
    for (const std::size_t steps : models.horizons)
      horizons.push_back(step * static_cast<Duration::rep>(steps));
  };
  add(config.models(), config.interval);
  add(config.long_models(), slot_length);
  return horizons;
}

}  // namespace

struct Agent::Parts {
  Parts(const Config& config, const Log& log)
      : horizons(horizons_of(config)), service(config, log) {}

  std::vector<Duration> horizons;
  Service service;
  Shedder shedder{};  ///< used only within `Service::read`, which takes turns
};

Agent::Agent(std::string_view config, std::function<void(std::string_view)> log)
    : parts_(new Parts(config_of(config), log_to(std::move(log)))) {}

Agent::Agent(Agent&& other) noexcept = default;
Agent& Agent::operator=(Agent&& other) noexcept = default;
Agent::~Agent() = default;

Agent::Load Agent::load() const {
  const Advice advice = parts_->service.read(std::mem_fn(&Snapshot::advice_at));
  return {name_of(advice.state), advice.weight, advice.load};
}

bool Agent::admit() {
  return parts_->service.read([this](const Snapshot& snapshot, Instant now) {
    return parts_->shedder.admit(snapshot.advice_at(now).shed);
  });
}

std::optional<Prediction> Agent::forecast(std::string_view signal,
                                          std::chrono::milliseconds horizon) const {
  if (std::ranges::count(parts_->horizons, horizon) == 0)
    throw Error("{} is not among the config's horizons", format_duration(horizon));
  return parts_->service.read(
      [&](const Snapshot& snapshot, Instant now) -> std::optional<Prediction> {
        const SignalState* const state = snapshot.find(signal);
        if (state == nullptr) return std::nullopt;
        std::optional<Prediction> first;
        snapshot.each_forecast(*state, now, [&](const auto&, Duration ahead, const Forecast& made) {
          if (first || ahead != horizon) return;
          const auto trend =
              ahead < shortest_long_horizon ? state->trends.front() : state->outlook->mean();
          first = to_prediction(trend.value_or(made.value), made);
        });
        return first;
      });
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
  return parts_->service.read([this](const Snapshot& snapshot, Instant now) {
    return render_metrics(snapshot, parts_->service.jobs(), now);
  });
}

std::optional<std::uint16_t> Agent::port() const {
  const auto& address = parts_->service.http_address();
  return address ? std::optional(address->port) : std::nullopt;
}

}  // namespace foreload
