#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace foreload {

/// Nodes that serve one request at a time, each with the real models and policy, behind balancers
/// that poll their weights and deal requests by weighted round robin.
struct FleetSimulation {
  std::size_t nodes = 4;
  std::size_t balancers = 1;
  /// The offered load at this second, as a share of the capacity of full-speed nodes.
  std::function<double(int second)> load = [](int) { return 0.5; };
  /// The share of a node that something else takes at this second.
  std::function<double(std::size_t node, int second)> neighbour = [](std::size_t, int) {
    return 0.0;
  };
  double first_node_speed = 1;
  std::size_t poll_interval = 1;  ///< seconds
  /// The share of requests that have a high priority. If any has, the outcome is theirs alone.
  double high_share = 0;
  bool use_weights = true;
  bool use_shedding = false;
  /// Without it the policy is told that the trend will stay where it is.
  bool use_forecast = true;
  int warm_up = 100;  ///< seconds
  int seconds = 300;
  std::uint32_t seed = 1;

  struct Outcome {
    double p99 = 0;           ///< seconds; a request is given up after ten
    double prompt_share = 0;  ///< of all requests, those answered within a second
    /// How far a node's share of the weight strays over time, as a share of its mean.
    double swing = 0;
  };

  [[nodiscard]] Outcome run() const;
};

}  // namespace foreload
