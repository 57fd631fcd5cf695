#include "core/signals/descriptor.hpp"
#include "core/stats/summary.hpp"
#include "core/text/error.hpp"
#include "core/text/hours.hpp"
#include "core/text/strings.hpp"
#include "core/text/zone.hpp"
#include "exporters/json.hpp"
#include "exporters/lookups.hpp"

namespace foreload {
namespace {

/// The ranking depends on the request, so it is worked out for each one.
constexpr std::size_t max_providers = 64;

std::string provider_name(const Signal& signal) {
  return signal.labels.size() == 1 ? signal.labels.front().second : signal.selector();
}

/// The last week's `probe_success` beside this signal, in the hours of use; 1 if it has none.
/// Its forecast is of the usual outcome, and so would pass over a failure now and then.
double success_of(const Signal& signal, const Snapshot& snapshot, const Usage& usage, Instant now) {
  const BuiltInSignal* const built_in = find_built_in(signal.name);
  if (built_in == nullptr || built_in->of != BuiltInSignal::Of::probe ||
      signal.name == "probe_success")
    return 1;
  const SignalState* const state = snapshot.find("probe_success:" + provider_name(signal));
  const LongForecast* const ahead =
      state != nullptr ? snapshot.long_forecast(*state, now) : nullptr;
  if (ahead == nullptr) return 1;

  Mean success;
  const Means& past = ahead->past;
  for (std::size_t age = 0; age < past.size(); ++age) {
    if (usage.covers(start_of(ahead->newest - static_cast<Slot>(age))))
      success.add(past[past.size() - 1 - age]);
  }
  return success.count() > 0 ? success.value() : mean_of(past);
}

bool prefers_high(const Target& target, std::string_view signal) {
  const auto word = target.find("prefer");
  if (word && word != "low" && word != "high") throw Error("prefer must be low or high");
  return word ? word == "high" : descriptor_of({std::string(signal)}).higher_is_better;
}

}  // namespace

Response recommend(const Target& target, const Snapshot& snapshot, Instant now) {
  target.allow_only({"signal", "horizon", "hours", "prefer"});
  const std::string_view name = target.find("signal").value_or("probe_latency");
  const std::size_t steps =
      Horizon::parse(target.find("horizon").value_or("1d")).steps(slot_length);
  const Hours hours = Hours::parse(target.find("hours").value_or("0-24"));
  const Usage usage{slot_length,
                    [&](double time) { return hours.hold(snapshot.zone->time_of_day(time)); },
                    prefers_high(target, name)};

  std::vector<Provider> providers;
  std::vector<std::string> unranked;
  for (const SignalState& state : snapshot.signals) {
    if (state.signal->name != name) continue;
    const LongForecast* const ahead = snapshot.long_forecast(state, now);
    if (ahead == nullptr) {
      unranked.push_back(provider_name(*state.signal));
      continue;
    }
    if (steps > ahead->steps) {
      throw Error("{} is forecast only {} ahead; add a longer horizon to the config", quote(name),
                  format_duration(slot_length * ahead->steps));
    }
    if (providers.size() == max_providers)
      throw Error("over the limit of {} providers; use foreload recommend", max_providers);
    providers.push_back({provider_name(*state.signal), start_of(ahead->newest + 1), ahead->past,
                         ahead->curve().first(steps),
                         success_of(*state.signal, snapshot, usage, now), ahead->has_bounds});
  }
  if (!providers.empty())
    return respond(200, json_type, render_ranks(rank(providers, usage), unranked));
  return refuse(404,
                unranked.empty()
                    ? fmt::format("no signal {}; add providers under [probes]", quote(name))
                    : fmt::format("no {} has a long forecast: it needs a sample and, unless it "
                                  "is a probe's, a horizon of 1h or more",
                                  quote(name)));
}

}  // namespace foreload
