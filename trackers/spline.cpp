// `spline:n=30,points=3`: a natural cubic spline through a few control points among the last `n`
// samples. Andreolini and Casolari (2006), equations 4 to 7.

#include <algorithm>
#include <cmath>

#include "core/stats/cubic_spline.hpp"
#include "core/stats/fading_mean.hpp"
#include "trackers/registry.hpp"
#include "trackers/weighted_window.hpp"

namespace foreload {
namespace {

constexpr std::size_t default_points = 3;

/// The sliding form. The window is cut into `points` blocks, each block's mean at its centre is a
/// control point, and the curve is read `delay` samples behind the newest.
///
/// A spline is linear in its control points, and those are linear in the samples. So the curve is
/// drawn here once for each block, and what is left for each step is a weighted sum.
std::vector<double> sliding_weights(std::size_t n, std::size_t points, double delay) {
  const auto first_age = [&](std::size_t block) { return block * n / points; };
  std::vector<double> centres(points);
  for (std::size_t block = 0; block < points; ++block) {
    centres[block] = static_cast<double>(first_age(block) + first_age(block + 1) - 1) / 2;
  }

  CubicSpline spline(centres);
  std::vector<double> weights;
  for (std::size_t block = 0; block < points; ++block) {
    std::vector<double> only_this_block(points);
    only_this_block[block] = 1;
    spline.fit(only_this_block);
    const std::size_t size = first_age(block + 1) - first_age(block);
    weights.insert(weights.end(), size, spline.at(delay) / static_cast<double>(size));
  }
  return weights;
}

/// The paper's form. Once every `n` samples a curve is drawn through `points` evenly spaced raw
/// samples. It is then read out over the next `n` steps, so the trend is `n - 1` samples late.
class BatchSpline final : public Tracker {
 public:
  BatchSpline(std::size_t n, std::size_t points)
      : knots_(even_knots(n, points)), controls_(points), curve_(knots_), warm_up_(n) {}

  double update(double sample) override {
    warm_up_.add(sample);
    if (static_cast<double>(position_) == knots_[taken_]) controls_[taken_++] = sample;
    if (++position_ == window()) {
      curve_.fit(controls_);
      position_ = taken_ = 0;
    }
    return warm_up_.count() < window() ? warm_up_.mean()
                                       : curve_.at(static_cast<double>(position_));
  }

  void reset() override {
    warm_up_.clear();
    position_ = taken_ = 0;
  }

  [[nodiscard]] std::size_t window() const override { return warm_up_.n(); }

  [[nodiscard]] Projection project(std::size_t steps) const override {
    if (warm_up_.count() < window() || position_ + steps >= window()) return {};
    return {.known = curve_.at(static_cast<double>(position_ + steps)), .gain = 0};
  }

 private:
  static std::vector<double> even_knots(std::size_t n, std::size_t points) {
    std::vector<double> knots(points);
    for (std::size_t j = 0; j < points; ++j) {
      knots[j] = std::round(static_cast<double>(j * (n - 1)) / static_cast<double>(points - 1));
    }
    return knots;
  }

  std::vector<double> knots_;
  std::vector<double> controls_;
  CubicSpline curve_;
  FadingMean warm_up_;
  std::size_t position_ = 0;  ///< within the batch that is being gathered
  std::size_t taken_ = 0;     ///< control points of that batch so far
};

}  // namespace

std::unique_ptr<Tracker> make_spline(Spec& spec) {
  const auto n = spec.count("n", 2, Tracker::max_window).value_or(Tracker::default_window);
  const auto points = spec.count("points", 2, n).value_or(std::min(default_points, n));
  const auto mode = spec.text("mode").value_or("sliding");
  if (mode == "batch") return std::make_unique<BatchSpline>(n, points);
  if (mode != "sliding") spec.reject("mode", "sliding or batch");

  const double delay = spec.number("delay", 0, static_cast<double>(n - 1))
                           .value_or(static_cast<double>(n) / static_cast<double>(points));
  return std::make_unique<WeightedWindow>(sliding_weights(n, points, delay));
}

}  // namespace foreload
