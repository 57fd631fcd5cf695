#include "collectors/devices/device_kind.hpp"

#include <array>

#include "collectors/rates.hpp"

namespace foreload {
namespace {

constexpr unsigned bytes_per_sector = 512;  // whatever the device's own block size

/// No one device moves this many bytes a second; a counter that says so has leapt.
constexpr double impossible_rate = 200e9;

template <unsigned bytes_per_count>
std::optional<double> byte_rate(Counter& counter, std::uint64_t count, Seconds elapsed) {
  const auto bytes_per_second = rate(counter.advance(count), bytes_per_count, elapsed);
  return bytes_per_second < impossible_rate ? bytes_per_second : std::nullopt;
}

/// The count has 32 bits on every kernel, and wraps after 49.7 busy days.
std::optional<double> busy_share(Counter& counter, std::uint64_t count, Seconds elapsed) {
  return share_of_time(counter.advance_wrapping(count), std::chrono::milliseconds(1), elapsed);
}

}  // namespace

const DeviceKind& disks() {
  static constexpr auto quantities = std::to_array<DeviceQuantity>({
      {"disk_busy", busy_share},
      {"disk_read", byte_rate<bytes_per_sector>},
      {"disk_write", byte_rate<bytes_per_sector>},
  });
  static constexpr DeviceKind kind{
      "disk", "diskstats", parse_diskstats, quantities, &Inventory::disks, disks_in_total,
  };
  return kind;
}

const DeviceKind& interfaces() {
  static constexpr auto quantities = std::to_array<DeviceQuantity>({
      {"net_receive", byte_rate<1>},
      {"net_transmit", byte_rate<1>},
  });
  static constexpr DeviceKind kind{
      "network", "net/dev", parse_net_dev, quantities, &Inventory::interfaces, interfaces_in_total,
  };
  return kind;
}

}  // namespace foreload
