#pragma once

// Which fields are exported. The JSON routes and /metrics walk the same tables.

#include <span>
#include <variant>

#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// What is unknown is null in JSON, and absent from a scrape.
using FieldValue = std::variant<std::nullptr_t, double, std::uint64_t, bool, std::string>;

inline FieldValue known(std::optional<double> number) {
  return number ? FieldValue(*number) : FieldValue();
}

inline FieldValue age_of(std::optional<Instant> time, Instant now) {
  return time ? FieldValue(std::max(0.0, Seconds(now - *time).count())) : FieldValue();
}

/// When a lean scrape has a metric.
enum class InLean : std::uint8_t { always, at_one_horizon, never };

struct Metric {
  std::string_view name{};  ///< without `foreload_`
  std::string_view help{};
  bool in_signal_unit = false;  ///< its name ends in the signal's unit
  InLean in_lean = InLean::always;
};

template <class Subject>
struct Field {
  std::string_view key;  ///< in JSON; empty if it is only a metric
  Metric metric;         ///< empty if it is only in JSON
  FieldValue (*read)(const Subject&);
};

template <class Subject>
using Fields = std::span<const Field<Subject>>;

struct SignalView {
  const Snapshot& snapshot;
  const SignalState& state;
  Instant now;
};

struct JobView {
  const JobState& job;
  Instant now;
};

struct AgentView {
  const Snapshot& snapshot;
  Instant now;
};

Fields<SignalView> signal_fields();
Fields<ExportedForecast> forecast_fields();
Fields<JobView> job_fields();
Fields<Advice> load_fields();
Fields<AgentView> agent_fields();
Fields<CollectorHealth> collector_fields();

}  // namespace foreload
