#include <gtest/gtest.h>

#include "trackers/training/gradient.hpp"

namespace foreload::training {
namespace {

using batch_auto::Network;

double loss_at(const Task& task, const Eigen::VectorXf& parameters, Eigen::VectorXf& gradient) {
  std::vector<std::unique_ptr<Example>> made;
  std::vector<const Example*> batch;
  while (made.size() < 3)
    batch.push_back(made.emplace_back(task.stages.back().make_example(1 + made.size())).get());
  return loss_and_gradient(
      Network(task.layers, {parameters.data(), static_cast<std::size_t>(parameters.size())}), batch,
      gradient);
}

TEST(TrainingExamples, AreFiniteAndTheSameForTheSameSeed) {
  for (const Task& task : {value_task(), peak_task()}) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
      const auto example = task.stages.back().make_example(seed);
      ASSERT_TRUE(example->series_input().allFinite() && example->step_inputs().allFinite())
          << seed;
    }
    EXPECT_TRUE(task.stages.back().make_example(7)->series_input() ==
                task.stages.back().make_example(7)->series_input());
    EXPECT_FALSE(task.stages.back().make_example(7)->series_input() ==
                 task.stages.back().make_example(8)->series_input());
  }
}

TEST(TrainingGradient, AgreesWithFiniteDifferencesInEveryLayer) {
  for (const auto& [task, weights] : {std::pair(value_task(), batch_auto::value_weights()),
                                      std::pair(peak_task(), batch_auto::peak_weights())}) {
    const Eigen::VectorXf start =
        Eigen::Map<const Eigen::VectorXf>(weights.data(), std::ssize(weights)) / 2;
    Eigen::VectorXf gradient;
    loss_at(task, start, gradient);

    for (const Network::Layer& layer : task.layers) {
      const auto own = gradient.segment(layer.offset, layer.end() - layer.offset);
      constexpr float distance = 2e-3F;
      Eigen::VectorXf move = Eigen::VectorXf::Zero(start.size());
      move.segment(layer.offset, own.size()) = distance * own.normalized();
      Eigen::VectorXf unused;
      const double rise = loss_at(task, start + move, unused) - loss_at(task, start - move, unused);
      EXPECT_NEAR(rise / (2 * distance) / own.norm(), 1, 0.03) << layer.offset;
    }
  }
}

}  // namespace
}  // namespace foreload::training
