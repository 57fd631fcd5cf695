#include "tests/trackers/dispatch/fleet_simulation.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "core/stats/summary.hpp"
#include "tests/support/noise.hpp"
#include "trackers/dispatch/load_level.hpp"
#include "trackers/dispatch/policy.hpp"
#include "trackers/dispatch/shedder.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

constexpr double mean_work = 0.02;  // seconds
constexpr double request_timeout = 10;

class Node {
 public:
  Node(double speed, bool use_forecast)
      : speed_(speed), models_({{"ema"}, {use_forecast ? "auto" : "hold"}, {10}}, Range{0, 1}) {}

  /// The request's latency.
  double serve(double time, double work) {
    backlog_ = std::max(0.0, backlog_ - (time - std::exchange(time_, time)) * (1 - neighbour_));
    if (backlog_ / (1 - neighbour_) > request_timeout) return request_timeout;
    backlog_ += work / speed_;
    accepted_ += work / speed_;
    return std::min(request_timeout, backlog_ / (1 - neighbour_));
  }

  void end_second(int second, double next_neighbour) {
    serve(second + 1, 0);
    const double done = std::exchange(accepted_, backlog_) - backlog_;
    const double sample = std::min(1.0, done + std::exchange(neighbour_, next_neighbour));
    models_.observe(sample);
    level_.add(sample);
    const Forecast& forecast = models_.forecasts().front();
    const LoadSource cpu{nullptr,
                         models_.trends().front().value_or(0),
                         forecast.value,
                         forecast.score.beats_no_change,
                         level_.value(),
                         sample,
                         level_.saturation()};
    advice = policy_.update({&cpu, 1}, Instant(std::chrono::seconds(second + 1)));
  }

  Advice advice = Advice::neutral(LoadState::warming, PolicySettings{}.neutral_weight);
  Shedder shedder;

 private:
  double speed_;
  ModelSet models_;
  LoadLevel level_;
  Policy policy_{{}, Instant()};
  double time_ = 0;
  double backlog_ = 0;   ///< seconds of work
  double accepted_ = 0;  ///< the backlog when this second began, and all work since
  double neighbour_ = 0;
};

/// Each node's turn comes again after the inverse of its weight.
class Balancer {
 public:
  Balancer(std::size_t nodes, Noise& noise) : weights(nodes, PolicySettings{}.neutral_weight) {
    for (std::size_t node = 0; node < nodes; ++node)
      turns_.emplace(noise.uniform() / weights[node], node);
  }

  std::size_t pick() {
    const auto [turn, node] = turns_.top();
    turns_.pop();
    turns_.emplace(turn + 1 / weights[node], node);
    return node;
  }

  std::vector<double> weights;

 private:
  using Turn = std::pair<double, std::size_t>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns_;
};

void poll(std::vector<Balancer>& balancers, const std::vector<Node>& nodes, int second,
          std::size_t poll_interval) {
  for (std::size_t b = 0; b < balancers.size(); ++b) {
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      if ((static_cast<std::size_t>(second) + b + n) % poll_interval != 0) continue;
      balancers[b].weights[n] = nodes[n].advice.weight;
    }
  }
}

RequestPriority draw_priority(double high_share, Noise& noise) {
  return high_share > 0 && noise.uniform() < high_share ? RequestPriority::high
                                                        : RequestPriority::normal;
}

void note_shares(const std::vector<Node>& nodes, std::vector<std::vector<double>>& shares) {
  double total = 0;
  for (const Node& node : nodes) total += node.advice.weight;
  for (std::size_t n = 0; n < nodes.size(); ++n)
    shares[n].push_back(nodes[n].advice.weight / total);
}

FleetSimulation::Outcome outcome_of(std::vector<double> latencies,
                                    const std::vector<std::vector<double>>& shares) {
  Mean squared_stray;
  for (const auto& over_time : shares) {
    const double mean = mean_of(over_time);
    for (const double share : over_time) squared_stray.add(std::pow(share / mean - 1, 2));
  }
  const auto prompt = std::ranges::count_if(latencies, [](double latency) { return latency <= 1; });
  const auto p99 = latencies.begin() + std::ssize(latencies) * 99 / 100;
  std::nth_element(latencies.begin(), p99, latencies.end());
  return {*p99, static_cast<double>(prompt) / static_cast<double>(latencies.size()),
          std::sqrt(squared_stray.value())};
}

}  // namespace

FleetSimulation::Outcome FleetSimulation::run() const {
  Noise noise(seed);
  std::vector<Node> fleet;
  fleet.reserve(nodes);
  for (std::size_t n = 0; n < nodes; ++n)
    fleet.emplace_back(n == 0 ? first_node_speed : 1, use_forecast);
  std::vector<Balancer> fronts;
  fronts.reserve(balancers);
  for (std::size_t b = 0; b < balancers; ++b) fronts.emplace_back(nodes, noise);

  const RequestPriority measured = high_share > 0 ? RequestPriority::high : RequestPriority::normal;
  std::vector<double> latencies;
  std::vector<std::vector<double>> shares(nodes);
  double time = 0;
  for (int second = 0; second < warm_up + seconds; ++second) {
    const double between_requests = mean_work / (load(second) * static_cast<double>(nodes));
    while (time < second + 1) {
      Node& node =
          fleet[fronts[static_cast<std::size_t>(noise.uniform() * static_cast<double>(balancers))]
                    .pick()];
      const double work = mean_work * noise.exponential();
      const RequestPriority priority = draw_priority(high_share, noise);
      const bool admitted = !use_shedding || node.shedder.admit(node.advice, priority);
      const double latency = admitted ? node.serve(time, work) : request_timeout;
      if (second >= warm_up && priority == measured) latencies.push_back(latency);
      time += between_requests * noise.exponential();
    }
    for (std::size_t n = 0; n < nodes; ++n) fleet[n].end_second(second, neighbour(n, second + 1));
    if (use_weights) poll(fronts, fleet, second, poll_interval);
    if (second >= warm_up) note_shares(fleet, shares);
  }
  return outcome_of(std::move(latencies), shares);
}

}  // namespace foreload
