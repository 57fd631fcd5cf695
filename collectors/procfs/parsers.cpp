#include "collectors/procfs/parsers.hpp"

#include "collectors/procfs/fields.hpp"

namespace foreload {
namespace {

template <std::size_t count>
std::array<std::uint64_t, count> take_counts(std::string_view line, std::size_t line_number) {
  std::array<std::uint64_t, count> counts{};
  for (auto& each : counts) each = take_count(line, line_number);
  return counts;
}

}  // namespace

CpuTimes parse_stat(std::string_view text) {
  CpuTimes times;
  bool found = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    const std::string_view key = take_word(line);
    if (key == "cpu") {
      found = true;
      for (std::size_t column = 0; column < CpuTimes::columns; ++column) {
        if (column > CpuTimes::idle && trim(line).empty()) break;  // old kernels stop early
        times.ticks[column] = take_count(line, number);
      }
    } else if (key.starts_with("cpu")) {
      ++times.online_cpus;
    }
  }
  if (!found) throw Error("no \"cpu\" line");
  return times;
}

MemoryBytes parse_meminfo(std::string_view text) {
  const auto bytes = [&](std::string_view key) {
    return 1024 * static_cast<double>(find_count(text, key).value_or(0));
  };
  const double total = bytes("MemTotal:");
  if (total == 0) throw Error("no MemTotal");
  if (find_count(text, "MemAvailable:")) return {total, bytes("MemAvailable:")};

  // Before Linux 3.14 the kernel made no estimate of its own.
  if (!find_count(text, "MemFree:")) throw Error("neither MemAvailable nor MemFree");
  return {total, bytes("MemFree:") + bytes("Buffers:") + bytes("Cached:") + bytes("SReclaimable:")};
}

std::uint64_t parse_pressure(std::string_view text) {
  constexpr std::string_view key = "total=";
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    if (const auto at = line.find(key); line.starts_with("some") && at != std::string_view::npos) {
      line.remove_prefix(at + key.size());
      return take_count(line, number);
    }
  }
  throw Error("no \"some\" line with a total");
}

void parse_diskstats(std::string_view text, std::vector<DeviceRow>& rows) {
  constexpr std::size_t sectors_read = 2;
  constexpr std::size_t sectors_written = 6;
  constexpr std::size_t busy_milliseconds = 9;

  rows.clear();
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    if (trim(line).empty()) continue;
    take_count(line, number);  // major
    take_count(line, number);  // minor
    const std::string_view name = take_word(line);
    const auto counts = take_counts<11>(line, number);  // later kernels add more
    rows.push_back(
        {name, {counts[busy_milliseconds], counts[sectors_read], counts[sectors_written]}});
  }
}

void parse_net_dev(std::string_view text, std::vector<DeviceRow>& rows) {
  constexpr std::size_t bytes_received = 0;
  constexpr std::size_t bytes_sent = 8;

  rows.clear();
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_until(text, '\n');
    // A name may hold a colon, and old kernels leave no space after the one that ends it.
    const auto colon = line.rfind(':');
    if (colon == std::string_view::npos) {
      if (number <= 2 || trim(line).empty()) continue;  // the header
      throw Error("line {} names no interface", number);
    }
    const auto counts = take_counts<16>(line.substr(colon + 1), number);
    rows.push_back({trim(line.substr(0, colon)), {counts[bytes_received], counts[bytes_sent]}});
  }
  if (rows.empty()) throw Error("no interfaces, not even loopback");
}

double parse_arcstats(std::string_view text) {
  double size = 0;
  double least = 0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    const std::string_view name = take_word(line);
    take_word(line);  // its type
    if (name == "size") size = static_cast<double>(take_count(line, number));
    if (name == "c_min") least = static_cast<double>(take_count(line, number));
  }
  return std::max(0.0, size - least);
}

}  // namespace foreload
