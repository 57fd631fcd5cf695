// Thirty simulated days of the whole pipeline, a second at a time, with devices coming and going,
// sources failing, counters resetting, stalls and suspends. Memory must stay flat and every scrape
// free of NaN.
//
// No step of the wall clock is simulated, because the pipeline never reads it: its only time is the
// one that is passed in here.

#include <malloc.h>

#include <cstdio>

#include "agent/pipeline.hpp"
#include "exporters/metrics.hpp"
#include "tests/support/fake_node.hpp"
#include "tests/support/noise.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr int days = 30;
constexpr double most_growth = 1.02;

std::size_t heap_in_use() {
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

class Month {
 public:
  void run_until(Instant end) {
    while (now_ < end) {
      const std::uint64_t seconds = pause();
      node_.cpu = std::min(1.0, 0.2 * noise_.exponential());
      node_.run_for(seconds);
      now_ += std::chrono::seconds(seconds);
      if (one_in(20'000)) node_.remove("proc/stat");
      if (one_in(20'000)) node_.write("proc/diskstats", diskstats_row("sda", 0, 0, 0));
      if (one_in(600)) replace_a_device();

      pipeline_.samplers.front()->sample();
      pipeline_.models.drain();
      if (one_in(100)) scrape();
    }
  }

  std::size_t scrapes = 0;
  std::size_t devices = 2;

 private:
  static Config config_of(const FakeNode& node) {
    Config config = node.config();
    config.interfaces = {"veth*"};
    return config;
  }

  bool one_in(double count) { return noise_.uniform() * count < 1; }

  std::uint64_t pause() {
    if (one_in(200'000)) return 1800;  // a suspend
    return one_in(5000) ? 7 : 1;       // a stall
  }

  void replace_a_device() {
    node_.sent_per_second.erase(fmt::format("veth{}", devices - 2));
    node_.sent_per_second[fmt::format("veth{}", devices++)] = 1000;
    pipeline_.inventory->scan();
  }

  void scrape() {
    const std::string text = lowercase(render_metrics(pipeline_.snapshots.latest(), now_));
    ++scrapes;
    for (const auto* unsound : {"nan\n", "inf\n"}) {
      if (text.find(unsound) != std::string::npos) throw Error("not finite:\n{}", text);
    }
  }

  FakeNode node_;
  Noise noise_;
  Instant now_;
  Pipeline pipeline_{config_of(node_), [this] { return now_; }, [](Severity, std::string_view) {}};
};

bool memory_stays_flat() {
  Month month;
  std::vector<std::size_t> lowest(days, SIZE_MAX);
  for (int hour = 0; hour < 24 * days; ++hour) {
    month.run_until(Instant((hour + 1) * 1h));
    std::size_t& today = lowest[static_cast<std::size_t>(hour / 24)];
    today = std::min(today, heap_in_use());
  }
  // The first day is left out, since buffers are still growing to size in it.
  const double growth = static_cast<double>(lowest.back()) / static_cast<double>(lowest[1]);
  fmt::print("{} devices came and went, and {} scrapes held no NaN.\n", month.devices,
             month.scrapes);
  fmt::print("Heap: {} KiB on day 2, {} KiB on day {}; a ratio of {:.3f}, against at most {}.\n",
             lowest[1] >> 10U, lowest.back() >> 10U, days, growth, most_growth);
  return growth <= most_growth;
}

}  // namespace
}  // namespace foreload

int main() try {
  return foreload::memory_stays_flat() ? 0 : 1;
} catch (const std::exception& error) {
  (void)std::fputs(error.what(), stderr);
  return 1;
}
