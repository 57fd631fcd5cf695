// Thirty simulated days of the whole pipeline, a second at a time, with devices coming and going,
// sources failing, counters resetting, stalls, suspends and steps of the wall clock. Memory must
// stay flat and every scrape free of NaN.

#include <malloc.h>

#include <cstdio>

#include "agent/pipeline.hpp"
#include "core/text/strings.hpp"
#include "exporters/metrics.hpp"
#include "tests/support/fake_node.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr int days = 30;
constexpr double max_growth = 1.02;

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
      if (one_in(200'000)) unix_at_boot_ += 600 * noise_.normal();  // the wall clock is set

      pipeline_.sources.feeds.front()->sample();
      pipeline_.models.work();
      pipeline_.writer.work();
      pipeline_.fits.work();
      if (one_in(100)) scrape();
    }
  }

  std::size_t scrapes = 0;
  std::size_t devices = 2;

 private:
  static constexpr double first_unix_time = 1.7e9;

  /// The history in memory grows for five weeks by design, so the month starts after those.
  static void store_full_history(const std::filesystem::path& directory) {
    Store(directory, BootClock::now, standard_error_log()).write([](Database& file) {
      in_transaction(file, [&] {
        SeriesWriter writer(file);
        for (Slot age = 1; age <= LongHistory::max_length; ++age) {
          const Slot slot = slot_at(first_unix_time) - age;
          writer.add_mean({"memory", Unit::ratio, {}}, slot, 0.6);
          writer.add_mean({"net_receive", Unit::bytes_per_second, {}}, slot, 500);
          writer.add_mean({"net_transmit", Unit::bytes_per_second, {}}, slot, 2000);
        }
      });
    });
  }

  static Config config_of(const FakeNode& node) {
    Config config = node.config();
    config.interfaces = {"veth*"};
    config.state_dir = node.path("state");
    store_full_history(config.state_dir);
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
    pipeline_.sources.inventory->scan();
  }

  void scrape() {
    const std::string text = lowercase(pipeline_.snapshots.read(
        [&](const Snapshot& snapshot) { return render_metrics(snapshot, now_); }));
    ++scrapes;
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view line = take_until(rest, '\n');
      const bool means_never = line.starts_with("foreload_time_to_capacity");
      if (line.ends_with("nan") || (line.ends_with("inf") && !means_never)) {
        throw Error("not finite: {}", line);
      }
    }
  }

  FakeNode node_;
  Noise noise_;
  Instant now_;
  double unix_at_boot_ = first_unix_time;
  Pipeline pipeline_{config_of(node_),
                     {[this] { return now_; },
                      [this] { return unix_at_boot_ + Seconds(now_.time_since_epoch()).count(); }},
                     [](Severity, std::string_view) {}};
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
             lowest[1] >> 10U, lowest.back() >> 10U, days, growth, max_growth);
  return growth <= max_growth;
}

}  // namespace
}  // namespace foreload

int main() try {
  return foreload::memory_stays_flat() ? 0 : 1;
} catch (const std::exception& error) {
  (void)std::fputs(error.what(), stderr);
  return 1;
}
