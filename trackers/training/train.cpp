// Trains one of batch `auto`'s networks on generated series: train value|peak WEIGHTS [ROUNDS
// [SEED]]

#include <fmt/core.h>

#include <bit>
#include <fstream>
#include <future>

#include "core/text/error.hpp"
#include "trackers/training/adam.hpp"
#include "trackers/training/gradient.hpp"
#include "trackers/training/muon.hpp"
#include "trackers/training/random.hpp"

namespace foreload::training {
namespace {

using batch_auto::Network;
using Eigen::VectorXf;

constexpr std::size_t batch_size = 384;

/// A round goes once through a pool of examples, and then replaces the oldest of them. Making an
/// example costs far more than learning from it, so each serves several times.
constexpr std::size_t pool_size = 128 * batch_size;
constexpr std::size_t uses_of_an_example = 6;
constexpr std::size_t validation_size = 4096;

constexpr double warm_up_share = 0.02;

using Examples = std::vector<std::unique_ptr<Example>>;

/// Work is always split in two, so the result does not depend on the number of processors.
void make_examples(const Stage& stage, std::span<std::unique_ptr<Example>> examples,
                   std::uint64_t& next_seed) {
  const auto make_every_other = [&](std::size_t first) {
    for (std::size_t i = first; i < examples.size(); i += 2)
      examples[i] = stage.make_example(next_seed + i);
  };
  const auto other_half = std::async(std::launch::async, make_every_other, 1);
  make_every_other(0);
  other_half.wait();
  next_seed += examples.size();
}

std::vector<const Example*> shuffled(const Examples& examples, Random& random) {
  std::vector<const Example*> order;
  for (const auto& example : examples) {
    order.push_back(example.get());
    std::swap(order.back(), order[static_cast<std::size_t>(random.below(std::ssize(order)))]);
  }
  return order;
}

/// The mean loss of a batch, and its gradient.
double evaluate(const Task& task, const VectorXf& parameters, std::span<const Example* const> batch,
                VectorXf& gradient) {
  const Network network(task.layers,
                        {parameters.data(), static_cast<std::size_t>(parameters.size())});
  VectorXf other;
  auto other_loss = std::async(std::launch::async, [&] {
    return loss_and_gradient(network, batch.first(batch.size() / 2), other);
  });
  double loss = loss_and_gradient(network, batch.subspan(batch.size() / 2), gradient);
  loss += other_loss.get();
  gradient = (gradient + other) / 2;
  return loss / 2;
}

/// It rises, and then falls in a straight line to 0.
float learning_rate(const Stage& stage, double progress) {
  return stage.learning_rate * static_cast<float>(std::min(progress / warm_up_share,
                                                           (1 - progress) / (1 - warm_up_share)));
}

VectorXf initial_parameters(const Task& task, Random& random) {
  VectorXf parameters = VectorXf::Zero(task.layers.back().end());
  for (const Network::Layer& layer : task.layers) {
    const double deviation = 0.7 / std::sqrt(static_cast<double>(layer.inputs));
    for (float& weight : layer.weights(parameters).reshaped())
      weight = static_cast<float>(deviation * random.normal());
  }
  return parameters;
}

/// With no parameters, it starts from random ones.
VectorXf train(const Task& task, const Stage& stage, std::uint64_t seed, VectorXf parameters) {
  std::uint64_t next_seed = seed << 32U;
  Examples validation(validation_size);
  make_examples(stage, validation, next_seed);
  Examples pool(pool_size);
  make_examples(stage, pool, next_seed);

  Random random(seed);
  if (parameters.size() == 0) parameters = initial_parameters(task, random);
  Muon muon(task.layers);
  Adam adam;
  VectorXf gradient;
  for (std::size_t round = 0; round < stage.rounds; ++round) {
    const std::vector<const Example*> order = shuffled(pool, random);
    for (std::size_t first = 0; first < pool_size; first += batch_size) {
      evaluate(task, parameters, std::span(order).subspan(first, batch_size), gradient);
      const double progress = static_cast<double>(round * pool_size + first) /
                              static_cast<double>(stage.rounds * pool_size);
      if (task.uses_adam) {
        adam.step(parameters, gradient, learning_rate(stage, progress));
      } else {
        muon.step(parameters, gradient, learning_rate(stage, progress));
      }
    }
    if (!parameters.allFinite()) throw Error("the training has diverged");
    fmt::print(stderr, "round {} of {}: the loss on unseen series is {:.4f}\n", round + 1,
               stage.rounds, evaluate(task, parameters, shuffled(validation, random), gradient));
    constexpr std::size_t replaced = pool_size / uses_of_an_example;
    make_examples(stage, std::span(pool).subspan(round % uses_of_an_example * replaced, replaced),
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
  const std::string_view name = argc > 1 ? argv[1] : "";
  if (argc < 3 || argc > 5 || (name != "value" && name != "peak"))
    throw foreload::Error("usage: train value|peak WEIGHTS [ROUNDS [SEED]]");
  const Task task = name == "value" ? value_task() : peak_task();
  std::uint64_t seed = argc > 4 ? std::stoul(argv[4]) : 1;
  Eigen::VectorXf parameters;
  for (Stage stage : task.stages) {
    if (argc > 3)
      stage.rounds =
          std::max<std::size_t>(1, stage.rounds * std::stoul(argv[3]) / task.stages.front().rounds);
    parameters = train(task, stage, seed++, std::move(parameters));
  }
  save(parameters, argv[2]);
} catch (const std::exception& error) {
  (void)std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
