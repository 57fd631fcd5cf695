#pragma once

// What a signal means. No other code decides that from a signal's name.

#include <cstdint>
#include <span>

#include "core/signals/signal.hpp"

namespace foreload {

enum class SignalKind : std::uint8_t {
  level,  ///< such as a disk, which is full when one sample reaches its limit
  load,   ///< such as a CPU or a link, which is full when a five-minute mean does
};

/// Throws Error.
SignalKind parse_kind(std::string_view name);

struct SignalDescriptor {
  Unit unit = Unit::value;
  SignalKind kind = SignalKind::level;
  bool higher_is_better = false;
  /// False for a disk's busy time, which reaches 1 long before a parallel device is full.
  bool can_overload = true;
  std::optional<double> implied_capacity{};  ///< every ratio ends at 1, but only memory fills
  std::optional<double> capacity{};          ///< from the config; it overrides the collector's

  /// The values that the signal can take; empty for a plain number.
  [[nodiscard]] std::optional<Range> range() const {
    return unit == Unit::value ? std::nullopt : std::optional(range_of(unit));
  }

  /// What the signal can run out at, given the capacity that its collector found.
  [[nodiscard]] std::optional<double> limit(std::optional<double> measured) const {
    return capacity ? capacity : measured ? measured : implied_capacity;
  }

  friend bool operator==(const SignalDescriptor&, const SignalDescriptor&) = default;
};

/// A signal that the agent's own collectors make.
struct BuiltInSignal {
  enum class Of : std::uint8_t { node, node_or_device, cgroup, process_group, filesystem, probe };

  [[nodiscard]] bool is_of_node() const { return of == Of::node || of == Of::node_or_device; }

  std::string_view name;
  Of of;
  bool has_capacity;  ///< of its own, at least on some machines
  SignalDescriptor descriptor;
};

std::span<const BuiltInSignal> built_in_signals();

/// The labels that tell the built-in signals of one name apart.
constexpr auto built_in_labels =
    std::to_array<std::string_view>({"device", "cgroup", "group", "mountpoint", "probe"});

/// Finds a signal by its name or its id, such as `cgroup_cpu:web`. Null if the name is free.
const BuiltInSignal* find_built_in(std::string_view id);

/// For a collector: the built-in signal of this name, in its unit.
SignalRef make_built_in(std::string_view name, Labels labels = {});

/// A built-in signal's descriptor. For any other signal, it is what the unit and the name suggest.
SignalDescriptor descriptor_of(const Signal& signal);

/// The least change of a built-in signal that is worth an alert, however idle it usually is. It is
/// 0 for any other.
double least_notable_change(std::string_view name);

/// A load or a level, if the name of a column or a metric has a word that says so.
std::optional<SignalKind> kind_in_name(std::string_view name);

constexpr std::string_view signal_name_rule = "1 to 64 letters, digits, '_', '.' or '-'";

bool is_signal_name(std::string_view name);

}  // namespace foreload
