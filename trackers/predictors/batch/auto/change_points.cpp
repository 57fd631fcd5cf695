#include "trackers/predictors/batch/auto/change_points.hpp"

#include <vector>

namespace foreload::batch_auto {

RecentLine straightest_line(const ArrayView& values) {
  // A few values line up by chance, so four degrees of freedom are taken off, and not two.
  constexpr Index min_steps = 5;
  constexpr double min_variance = 1e-12;
  // Long lines are tried about 3% apart.
  const auto is_tried = [](std::uint32_t age) { return age < 32 || age % (1 + age / 32) == 0; };
  const Index size = values.size();
  RecentLine best;
  double best_square = 0;
  double sum = 0;
  double squares = 0;
  double products = 0;
  for (Index age = 1; age < size; ++age) {
    const double value = values[size - 1 - age] - values[size - 1];
    const auto count = static_cast<double>(age + 1);
    sum += value;
    squares += value * value;
    products += value * (count - 1);
    if (age + 1 < std::min(min_steps, size) || !is_tried(static_cast<std::uint32_t>(age))) continue;
    const double covariation = sum * (count - 1) / 2 - products;
    const double slope = covariation / (count * (count * count - 1) / 12);
    const double residual = std::max(squares - sum * sum / count - slope * covariation, 0.0);
    const double square =
        slope * slope * count * count / (residual / std::max(count - 4, 0.5) + min_variance);
    if (square < best_square) continue;
    best_square = square;
    best = {age + 1, static_cast<float>(slope), static_cast<float>(std::sqrt(square))};
  }
  return best;
}

Index steps_since_shift(const ArrayView& values) {
  const Index size = values.size();
  const float mean = values.mean();
  Index best = size;
  float best_square = 0;
  float sum = 0;
  for (Index steps = 1; steps < size; ++steps) {
    sum += values[size - steps] - mean;
    const float square = sum * sum / static_cast<float>(steps * (size - steps));
    if (square <= best_square) continue;
    best_square = square;
    best = steps;
  }
  return best;
}

Runs::Runs(const Eigen::Array<bool, Eigen::Dynamic, 1>& holds) {
  std::vector<float> lengths;
  for (const bool held : holds) {
    if (!held && present > 0) lengths.push_back(static_cast<float>(present));
    present = held ? present + 1 : 0;
  }
  earlier = Eigen::Map<const Array>(lengths.data(), std::ssize(lengths));
}

}  // namespace foreload::batch_auto
