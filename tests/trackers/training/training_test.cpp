#include <gtest/gtest.h>

#include "trackers/training/gradient.hpp"

namespace foreload::training {
namespace {

using batch_auto::MixingNetwork;

TEST(TrainingExamples, AreFiniteAndTheSameForTheSameSeed) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Example example = make_example(seed);
    ASSERT_TRUE(example.series_input.allFinite() && example.steps.inputs.allFinite() &&
                example.outcomes.allFinite())
        << seed;
  }
  EXPECT_TRUE(make_example(7).series_input == make_example(7).series_input);
  EXPECT_FALSE(make_example(7).series_input == make_example(8).series_input);
}

TEST(TrainingGradient, AgreesWithFiniteDifferencesInEveryLayer) {
  const std::array examples{make_example(1), make_example(2), make_example(3)};
  const std::array batch{examples.data(), &examples[1], &examples[2]};
  const auto loss_at = [&](const Eigen::VectorXf& parameters, Eigen::VectorXf& gradient) {
    return loss_and_gradient(MixingNetwork(parameters.data()), batch, gradient);
  };
  const Eigen::VectorXf start = MixingNetwork::trained().parameters / 2;
  Eigen::VectorXf gradient;
  loss_at(start, gradient);

  for (const MixingNetwork::Layer& layer : MixingNetwork::layers) {
    const auto own = gradient.segment(layer.offset, layer.end() - layer.offset);
    constexpr float distance = 2e-3F;
    Eigen::VectorXf move = Eigen::VectorXf::Zero(start.size());
    move.segment(layer.offset, own.size()) = distance * own.normalized();
    Eigen::VectorXf unused;
    const double rise = loss_at(start + move, unused) - loss_at(start - move, unused);
    EXPECT_NEAR(rise / (2 * distance) / own.norm(), 1, 0.03) << layer.offset;
  }
}

}  // namespace
}  // namespace foreload::training
