#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/stats/range.hpp"

namespace foreload {

enum class Unit { ratio, bytes, bytes_per_second, seconds, value };

inline constexpr std::array all_units{Unit::value, Unit::ratio, Unit::seconds, Unit::bytes,
                                      Unit::bytes_per_second};

/// The unit as it ends a metric's name.
constexpr std::string_view name_of(Unit unit) {
  switch (unit) {
    case Unit::ratio: return "ratio";
    case Unit::bytes: return "bytes";
    case Unit::bytes_per_second: return "bytes_per_second";
    case Unit::seconds: return "seconds";
    case Unit::value: break;
  }
  return "value";
}

/// Throws Error.
Unit parse_unit(std::string_view name);

constexpr Range range_of(Unit unit) {
  return {.lowest = unit == Unit::value ? -max_magnitude : 0,
          .highest = unit == Unit::ratio ? 1 : max_magnitude};
}

/// Names and values, both valid UTF-8.
using Labels = std::vector<std::pair<std::string, std::string>>;

std::optional<std::string_view> find_label(const Labels& labels, std::string_view name);

/// Something that is measured over time, by a collector, in a query or in a file. Its name and
/// labels tell it from every other.
struct Signal {
  std::string name;
  Unit unit = Unit::value;
  Labels labels{};

  /// The short form of the selector, with only the first label's value: `cgroup_cpu:web`.
  [[nodiscard]] std::string id() const {
    return labels.empty() ? name : name + ':' + labels.front().second;
  }

  /// Whether `id` is its selector, or the short form of that.
  [[nodiscard]] bool has_id(std::string_view id) const;

  /// As PromQL would select it: `disk_read{device="sda"}`.
  [[nodiscard]] std::string selector() const;

  friend auto operator<=>(const Signal&, const Signal&) = default;
};

struct Sample {
  double time = 0;   ///< Unix seconds
  double value = 0;  ///< NaN in a gap
};

/// Signals never change, so threads share them, and the last to let go of one frees it.
using SignalRef = std::shared_ptr<const Signal>;

inline SignalRef make_signal(std::string_view name, Unit unit, Labels labels = {}) {
  return std::make_shared<const Signal>(Signal{std::string(name), unit, std::move(labels)});
}

}  // namespace foreload
