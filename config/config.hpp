#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/http/address.hpp"
#include "core/http/endpoint.hpp"
#include "core/signals/descriptor.hpp"
#include "core/signals/models.hpp"
#include "core/signals/shard.hpp"
#include "core/signals/slot.hpp"
#include "core/text/duration.hpp"
#include "trackers/dispatch/policy.hpp"
#include "trackers/predictors/duration/job_settings.hpp"

namespace foreload {

struct ProbeSettings {
  ProbeSettings() { target.timeout = std::chrono::seconds(10); }

  Endpoint target;
  Duration interval = std::chrono::seconds(30);
  std::size_t max_bytes = 1 << 20;

  friend bool operator==(const ProbeSettings&, const ProbeSettings&) = default;
};

struct QuerySettings {
  std::string promql;
  Unit unit = Unit::value;
  Duration step = std::chrono::minutes(1);
  Duration backfill = std::chrono::days(7);
  std::size_t limit = 500;
  std::optional<SignalKind> kind{};  ///< known only for one of node_exporter's resources

  friend bool operator==(const QuerySettings&, const QuerySettings&) = default;
};

/// Which models to run. What is empty is left as it was.
struct ModelSettings {
  std::vector<std::string> trackers{};
  std::vector<std::string> predictors{};
  std::vector<std::string> batch_predictors{};
  std::vector<Horizon> horizons{};
  std::optional<double> level{};

  friend bool operator==(const ModelSettings&, const ModelSettings&) = default;
};

/// One `[signals.NAME]` table.
struct SignalSettings {
  std::string pattern;  ///< a shell pattern for a signal's name, id or selector
  ModelSettings models{};
  std::optional<SignalKind> kind{};
  std::optional<bool> anomalies{};

  [[nodiscard]] bool matches(const std::string& name_or_id) const;

  friend bool operator==(const SignalSettings&, const SignalSettings&) = default;
};

/// The agent's settings. As made, it holds the defaults that `foreload.toml` describes.
struct Config {
  std::optional<Address> listen = Address{"127.0.0.1", 19180};
  std::optional<Address> agent_check;
  Duration interval = std::chrono::seconds(1);
  std::filesystem::path procfs = "/proc";
  std::filesystem::path sysfs = "/sys";
  std::filesystem::path state_dir;
  Retention history;
  std::optional<std::string> timezone;

  bool lean_metrics = false;

  std::filesystem::path tls_certificate;
  std::filesystem::path tls_key;
  std::string token;
  std::string user;
  std::string password;

  ModelSettings models{
      .trackers = {"ema", "spline"},
      .predictors = {"auto", "tar", "linear"},
      .batch_predictors = {"auto"},
      .horizons = {Horizon::parse("10s"), Horizon::parse("30s"), Horizon::parse("2m")},
      .level = Models::default_level};
  std::vector<SignalSettings> signals;  ///< in the file's order; a later one wins

  std::vector<std::string> disks;
  std::vector<std::string> interfaces;
  std::vector<std::string> filesystems{"*"};
  std::size_t device_limit = 64;
  bool cpu_steal = false;

  std::map<std::string, std::string> cgroups;    ///< paths, by name
  std::map<std::string, std::string> processes;  ///< shell patterns, by name
  std::size_t posted_limit = 100;
  std::map<std::string, ProbeSettings> probes;
  JobSettings jobs;

  Endpoint prometheus;  ///< its host is empty if there is none
  Shard shard;
  std::map<std::string, QuerySettings> queries;  ///< by the name of their signals

  /// The ids of the signals that make up the load. One with no known capacity is passed over.
  std::vector<std::string> load_signals{"cpu", "net_receive", "net_transmit"};
  PolicySettings policy;

  /// By signal id, in the signal's unit. It overrides what the collector found.
  std::map<std::string, double, std::less<>> capacities;

  [[nodiscard]] double level() const { return models.level.value_or(Models::default_level); }

  friend bool operator==(const Config&, const Config&) = default;
};

// The checks that a key and its flag share. Each throws Error.
Duration parse_interval(std::string_view text);
double checked_level(double level);
std::string checked_tracker(std::string_view spec);
std::string checked_predictor(std::string_view spec);
std::string checked_batch_predictor(std::string_view spec);
std::string checked_duration_predictor(std::string_view spec);

}  // namespace foreload
