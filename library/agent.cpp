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

}  // namespace

struct Agent::Parts {
  Service service;
  Shedder shedder{};  ///< used only within `Service::read`, which takes turns
};

Agent::Agent(std::string_view config, std::function<void(std::string_view)> log)
    : parts_(new Parts{Service(config_of(config), log_to(std::move(log)))}) {}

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
  return parts_->service.read([&](const Snapshot& snapshot, Instant) -> std::optional<Prediction> {
    for (std::size_t h = 0; h < snapshot.models.horizons.size(); ++h) {
      if (snapshot.horizon(h) != horizon) continue;
      const SignalState* const state = snapshot.find(signal);
      const auto trend = state != nullptr ? state->trends.front() : std::nullopt;
      return trend ? std::optional(to_prediction(*trend, state->forecasts[h])) : std::nullopt;
    }
    throw Error("{} is not among the config's horizons", format_duration(horizon));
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
  return parts_->service.read(render_metrics);
}

std::optional<std::uint16_t> Agent::port() const {
  const auto& address = parts_->service.http_address();
  return address ? std::optional(address->port) : std::nullopt;
}

}  // namespace foreload
