// Trains batch `auto`'s network on generated series: train WEIGHTS [ROUNDS [SEED]]

#include <fmt/core.h>

#include <bit>
#include <fstream>
#include <future>

#include "core/text/error.hpp"
#include "trackers/training/gradient.hpp"
#include "trackers/training/muon.hpp"

namespace foreload::training {
namespace {

using batch_auto::MixingNetwork;
using Eigen::VectorXf;

constexpr std::size_t batch_size = 384;

/// A round goes once through a pool of examples, and then replaces the oldest of them. Making an
/// example costs far more than learning from it, so each serves several times.
constexpr std::size_t pool_size = 128 * batch_size;
constexpr std::size_t uses_of_an_example = 6;
constexpr std::size_t validation_size = 4096;

constexpr float peak_learning_rate = 2e-3F;
constexpr double warm_up_share = 0.02;

struct Settings {
  std::size_t rounds = 170;
  std::uint64_t seed = 1;
};

/// Work is always split in two, so the result does not depend on the number of processors.
void make_examples(std::span<Example> examples, std::uint64_t& next_seed) {
  const auto make_every_other = [&](std::size_t first) {
    for (std::size_t i = first; i < examples.size(); i += 2)
      examples[i] = make_example(next_seed + i);
  };
  const auto other_half = std::async(std::launch::async, make_every_other, 1);
  make_every_other(0);
  other_half.wait();
  next_seed += examples.size();
}

std::vector<const Example*> shuffled(std::span<const Example> examples, Random& random) {
  std::vector<const Example*> order;
  for (const Example& example : examples) {
    order.push_back(&example);
    std::swap(order.back(), order[static_cast<std::size_t>(random.below(std::ssize(order)))]);
  }
  return order;
}

/// The mean loss of a batch, and its gradient.
double evaluate(const VectorXf& parameters, std::span<const Example* const> batch,
                VectorXf& gradient) {
  const MixingNetwork network(parameters.data());
  VectorXf other;
  auto other_loss = std::async(std::launch::async, [&] {
    return loss_and_gradient(network, batch.first(batch.size() / 2), other);
  });
  double loss = loss_and_gradient(network, batch.subspan(batch.size() / 2), gradient);
  loss += other_loss.get();
  const auto steps = static_cast<float>(std::ssize(batch) * steps_per_example);
  gradient = (gradient + other) / steps;
  return loss / steps;
}

/// It rises, and then falls in a straight line to 0.
float learning_rate(double progress) {
  return peak_learning_rate * static_cast<float>(std::min(progress / warm_up_share,
                                                          (1 - progress) / (1 - warm_up_share)));
}

VectorXf initial_parameters(Random& random) {
  VectorXf parameters = VectorXf::Zero(MixingNetwork::parameter_count());
  for (const MixingNetwork::Layer& layer : MixingNetwork::layers) {
    const double deviation = 0.7 / std::sqrt(static_cast<double>(layer.inputs));
    for (float& weight : layer.weights(parameters).reshaped())
      weight = static_cast<float>(deviation * random.normal());
  }
  return parameters;
}

VectorXf train(const Settings& settings) {
  std::uint64_t next_seed = settings.seed << 32U;
  std::vector<Example> validation(validation_size);
  make_examples(validation, next_seed);
  std::vector<Example> pool(pool_size);
  make_examples(pool, next_seed);

  Random random(settings.seed);
  VectorXf parameters = initial_parameters(random);
  Muon optimiser;
  VectorXf gradient;
  for (std::size_t round = 0; round < settings.rounds; ++round) {
    const std::vector<const Example*> order = shuffled(pool, random);
    for (std::size_t first = 0; first < pool_size; first += batch_size) {
      evaluate(parameters, std::span(order).subspan(first, batch_size), gradient);
      const double progress = static_cast<double>(round * pool_size + first) /
                              static_cast<double>(settings.rounds * pool_size);
      optimiser.step(parameters, gradient, learning_rate(progress));
    }
    if (!parameters.allFinite()) throw Error("the training has diverged");
    fmt::print(stderr, "round {} of {}: the loss on unseen series is {:.4f}\n", round + 1,
               settings.rounds, evaluate(parameters, shuffled(validation, random), gradient));
    constexpr std::size_t replaced = pool_size / uses_of_an_example;
    make_examples(std::span(pool).subspan(round % uses_of_an_example * replaced, replaced),
                  next_seed);
  }
  return parameters;
}

/// Each as a float32, with its most significant byte first.
void save(const VectorXf& parameters, const char* path) {
  std::ofstream file(path, std::ios::binary);
  for (const float parameter : parameters) {
    for (const unsigned shift : {24U, 16U, 8U, 0U})
      file.put(static_cast<char>(std::bit_cast<std::uint32_t>(parameter) >> shift));
  }
  if (!file.flush()) throw Error("cannot write {}", path);
}

}  // namespace
}  // namespace foreload::training

int main(int argc, char** argv) try {
  using namespace foreload::training;
  if (argc < 2 || argc > 4) throw foreload::Error("usage: train WEIGHTS [ROUNDS [SEED]]");
  Settings settings;
  if (argc > 2) settings.rounds = std::stoul(argv[2]);
  if (argc > 3) settings.seed = std::stoul(argv[3]);
  save(train(settings), argv[1]);
} catch (const std::exception& error) {
  (void)std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
