#include "collectors/probe.hpp"

#include "core/text/strings.hpp"

namespace foreload {

ProbeCollector::ProbeCollector(const std::string& name, const Endpoint& target,
                               std::size_t max_bytes)
    : name_("probe:" + name),
      client_(target),
      call_{.target = target.url.target, .max_bytes = max_bytes, .keep_answer = false},
      latency_{make_built_in("probe_latency", {{"probe", name}})},
      transfer_rate_{make_built_in("probe_transfer_rate", {{"probe", name}})},
      throughput_{make_built_in("probe_throughput", {{"probe", name}})},
      success_{make_built_in("probe_success", {{"probe", name}})} {}

void ProbeCollector::read(Seconds /*elapsed*/) {
  latency_.value = transfer_rate_.value = throughput_.value = success_.value = std::nullopt;
  try {
    measure();
    success_.value = 1;
  } catch (const Error& error) {
    success_.value = 0;
    throw Error("{}: {}", client_.endpoint().url.shown(), error.what());
  }
}

void ProbeCollector::measure() {
  const Answer answer = client_.send(call_, stop_);
  if (answer.status / 100 == 3)
    throw Error("status {}; probe {} instead", answer.status, quote(answer.location));
  if (answer.status / 100 != 2) throw Error("status {}", answer.status);

  latency_.value = answer.latency.count();
  throughput_.value = static_cast<double>(answer.bytes) / answer.whole_time.count();
  // An answer that came in one piece shows nothing of the rate.
  if (answer.later_bytes > 0 && answer.later_time > Seconds::zero())
    transfer_rate_.value = static_cast<double>(answer.later_bytes) / answer.later_time.count();
}

void ProbeCollector::report(std::vector<Reading>& readings) const {
  readings.insert(readings.end(), {latency_, transfer_rate_, throughput_, success_});
}

}  // namespace foreload
