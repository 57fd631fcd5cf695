#include "collectors/cgroup/parsers.hpp"

#include "collectors/procfs/fields.hpp"

namespace foreload {

std::optional<double> parse_limit(std::string_view text) {
  constexpr std::uint64_t unlimited = std::uint64_t{1} << 62U;
  if (text.starts_with("max") || text.starts_with("-1")) return std::nullopt;
  const std::uint64_t limit = take_count(text, 1);
  return limit > 0 && limit < unlimited ? std::optional(static_cast<double>(limit)) : std::nullopt;
}

std::uint64_t parse_cpu_list(std::string_view text) {
  std::uint64_t count = 0;
  for (text = trim(text); !text.empty();) {
    std::string_view last = take_until(text, ',');
    std::string_view first = take_until(last, '-');
    const std::uint64_t from = take_count(first, 1);
    count += (last.empty() ? from : take_count(last, 1)) - from + 1;
  }
  return count;
}

IoBytes parse_cgroup_io(std::string_view text) {
  IoBytes bytes;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string_view line = take_until(text, '\n');
    take_word(line);  // the device
    for (std::string_view word; !(word = take_word(line)).empty();) {
      const std::string_view key = take_until(word, '=');
      if (key == "rbytes") bytes.read += take_count(word, number);
      if (key == "wbytes") bytes.written += take_count(word, number);
      if (key == "Read") bytes.read += take_count(line, number);
      if (key == "Write") bytes.written += take_count(line, number);
    }
  }
  return bytes;
}

}  // namespace foreload
