#include "core/stats/two_state_model.hpp"

#include <array>

#include "core/stats/summary.hpp"

namespace foreload {
namespace {

using Pair = std::array<double, 2>;  ///< one number for each state

constexpr int iterations = 20;

// Without these floors a state could shrink onto one value, or be impossible to leave.
constexpr double min_variance = 1e-4;  // of the series' own
constexpr double min_chance = 1e-6;
constexpr double min_density = 1e-100;

Pair normalised(Pair pair) {
  const double sum = pair[0] + pair[1];
  return {pair[0] / sum, pair[1] / sum};
}

/// Of a series with mean 0 and variance 1.
struct Model {
  Pair mean{-0.5, 0.5};
  Pair variance{0.5, 1};  ///< unequal, so that a change of variance alone can be found
  Pair stay{0.9, 0.9};

  [[nodiscard]] double move(std::size_t from, std::size_t to) const {
    return from == to ? stay[from] : 1 - stay[from];
  }

  [[nodiscard]] Pair density(double x) const {
    const auto in = [&](std::size_t state) {
      const double squared = (x - mean[state]) * (x - mean[state]) / variance[state];
      return std::exp(-squared / 2) / std::sqrt(variance[state]) + min_density;
    };
    return {in(0), in(1)};
  }
};

/// What the series says of one state, each step weighted by the chance of being in it.
struct Evidence {
  double weight = min_density;
  double sum = 0;
  double squares = 0;
  double stays = min_density;
  double moves = min_density;
};

Model refined(const Model& model, std::span<const double> x) {
  std::vector<Pair> densities(x.size());
  std::vector<Pair> forward(x.size());
  Pair expected{0.5, 0.5};
  for (std::size_t t = 0; t < x.size(); ++t) {
    densities[t] = model.density(x[t]);
    forward[t] = normalised({expected[0] * densities[t][0], expected[1] * densities[t][1]});
    for (const std::size_t to : {0U, 1U})
      expected[to] = forward[t][0] * model.move(0, to) + forward[t][1] * model.move(1, to);
  }

  std::array<Evidence, 2> evidence{};
  Pair ahead{1, 1};  // the likelihood of all after `t`, given the state at `t + 1`
  for (std::size_t t = x.size(); t-- > 0;) {
    const Pair backward{model.move(0, 0) * ahead[0] + model.move(0, 1) * ahead[1],
                        model.move(1, 0) * ahead[0] + model.move(1, 1) * ahead[1]};
    const Pair chance = normalised({forward[t][0] * backward[0], forward[t][1] * backward[1]});
    for (const std::size_t state : {0U, 1U}) {
      Evidence& of = evidence[state];
      const double stays = model.stay[state] * ahead[state] / backward[state];
      of = {of.weight + chance[state], of.sum + chance[state] * x[t],
            of.squares + chance[state] * x[t] * x[t], of.stays + chance[state] * stays,
            of.moves + chance[state] * (1 - stays)};
    }
    ahead = normalised({densities[t][0] * backward[0], densities[t][1] * backward[1]});
  }

  Model next;
  for (const std::size_t state : {0U, 1U}) {
    const auto& [weight, sum, squares, stays, moves] = evidence[state];
    next.mean[state] = sum / weight;
    next.variance[state] = std::max(min_variance, squares / weight - std::pow(sum / weight, 2));
    next.stay[state] = std::clamp(stays / (stays + moves), min_chance, 1 - min_chance);
  }
  return next;
}

/// By Viterbi.
Segments likeliest_path(const Model& model, std::span<const double> x) {
  std::vector<std::array<bool, 2>> changed(x.size());
  Pair best{0.5, 0.5};
  for (std::size_t t = 0; t < x.size(); ++t) {
    Pair next = model.density(x[t]);
    for (const std::size_t to : {0U, 1U}) {
      const double staying = best[to] * model.move(to, to);
      const double moving = best[1 - to] * model.move(1 - to, to);
      changed[t][to] = moving > staying;
      next[to] *= t == 0 ? 1 : std::max(staying, moving);
    }
    best = normalised(next);
  }

  Segments segments;
  std::size_t state = best[1] > best[0] ? 1 : 0;
  for (std::size_t t = x.size(), end = t; t-- > 0;) {
    if (t > 0 && !changed[t][state]) continue;
    segments.push_back({t, end});
    end = t;
    state = 1 - state;
  }
  std::ranges::reverse(segments);
  return segments;
}

}  // namespace

Segments two_state_path(std::span<const double> x) {
  const double mean = mean_of(x);
  const double deviation = std::sqrt(variance_of(x));
  if (deviation == 0) return {{0, x.size()}};
  std::vector<double> scaled(x.size());
  std::ranges::transform(x, scaled.begin(), [&](double v) { return (v - mean) / deviation; });

  Model model;
  for (int iteration = 0; iteration < iterations; ++iteration) model = refined(model, scaled);
  return likeliest_path(model, scaled);
}

}  // namespace foreload
