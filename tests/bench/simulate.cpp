// Runs the whole agent on one trace in simulated time: simulate CONFIG STEP_SECONDS FIRST_SHOWN
//
// It reads a Unix time and a value from each line, and posts them as the signal "x". From line
// FIRST_SHOWN on it also makes long forecasts, and prints what /v1/forecast answers.

#include <iostream>

#include "agent/pipeline.hpp"
#include "config/file.hpp"
#include "exporters/json.hpp"

int main(int argc, char** argv) try {
  using namespace foreload;
  if (argc != 4) throw Error("usage: simulate CONFIG STEP_SECONDS FIRST_SHOWN");
  Config config = parse_config(argv[1], "CONFIG");
  config.interval = std::chrono::seconds(std::stol(argv[2]));
  config.procfs = config.sysfs = "/nonexistent";
  config.timezone = "UTC";
  long hidden = std::stol(argv[3]);

  Instant now;
  Sample sample;
  std::cin >> sample.time >> sample.value;
  Pipeline pipeline(config, {[&] { return now; }, [&] { return sample.time; }},
                    [](Severity, std::string_view) {});
  for (const double start = sample.time; std::cin; std::cin >> sample.time >> sample.value) {
    now = Instant(std::chrono::round<Duration>(Seconds(sample.time - start)));
    pipeline.posts->post(std::array{PostedSample{.signal = "x", .value = sample.value}}, now);
    for (const auto& feed : pipeline.sources.feeds) feed->sample();
    pipeline.models.work();
    if (hidden-- > 0) continue;
    pipeline.fits.work();
    pipeline.models.work();
    std::cout << pipeline.snapshots.read([&](const Snapshot& snapshot) {
      const SignalState* const state = snapshot.find("x");
      if (state == nullptr) throw Error("the agent did not take the sample");
      return render_signal(snapshot, *state, now);
    });
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
