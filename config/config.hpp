#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "dispatch/policy.hpp"
#include "predictors/models.hpp"
#include "text/address.hpp"
#include "text/duration.hpp"

namespace foreload {

/// The agent's settings. As made, it holds the defaults that `foreload.toml` describes.
struct Config {
  std::optional<Address> listen = Address{"127.0.0.1", 19180};
  std::optional<Address> agent_check;
  Duration interval = std::chrono::seconds(1);
  std::filesystem::path procfs = "/proc";
  std::filesystem::path sysfs = "/sys";
  std::filesystem::path state_dir;

  std::filesystem::path tls_certificate;
  std::filesystem::path tls_key;
  std::string token;
  std::string user;
  std::string password;

  std::vector<std::string> trackers{"ema", "spline"};
  std::vector<std::string> predictors{"auto", "tar", "linear"};
  std::vector<Horizon> horizons{Horizon::parse("10s"), Horizon::parse("30s"), Horizon::parse("2m")};
  double level = Models::default_level;

  std::vector<std::string> disks;
  std::vector<std::string> interfaces;
  std::size_t device_limit = 64;
  bool cpu_steal = false;

  std::map<std::string, std::string> cgroups;    ///< paths, by name
  std::map<std::string, std::string> processes;  ///< shell patterns, by name
  std::size_t posted_limit = 100;

  /// The ids of the signals that make up the load. One with no known capacity is passed over.
  std::vector<std::string> load_signals{"cpu", "net_receive", "net_transmit"};
  PolicySettings policy;

  /// By signal id, in the signal's unit. It overrides what the collector found.
  std::map<std::string, double, std::less<>> capacities;

  /// The models, with each horizon in whole intervals. Throws Error if one is too long.
  [[nodiscard]] Models models() const;

  friend bool operator==(const Config&, const Config&) = default;
};

// The checks that a key and its flag share. Each throws Error.
Duration parse_interval(std::string_view text);
double checked_level(double level);
std::string checked_tracker(std::string_view spec);
std::string checked_predictor(std::string_view spec);

}  // namespace foreload
