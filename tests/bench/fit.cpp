// Times one fit, for fits.py: `fit auto STEPS_A_DAY` or `fit lstm SERIES`, with the values on
// standard input. It prints the least seconds of several runs and, for the network, its loss.

#include <fmt/core.h>

#include <chrono>
#include <iostream>
#include <iterator>
#include <numeric>

#include "trackers/predictors/batch/group/network.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

double min_seconds(int runs, auto work) {
  Seconds least = Seconds::max();
  for (int run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min<Seconds>(least, std::chrono::steady_clock::now() - start);
  }
  return least.count();
}

void time_auto(const Means& means, std::size_t steps_a_day) {
  const ForecastRequest request{Seconds(86400.0 / static_cast<double>(steps_a_day)), steps_a_day};
  const auto forecast = [&] {
    (void)batch_predictors().make("auto")->forecast({&means, 1}, request);
  };
  fmt::print("{}\n", min_seconds(5, forecast));
}

void time_training(const Panel& panel) {
  const Network::Shape shape{.series = panel.width};
  std::vector<std::size_t> held_out(panel.rows() / 5);
  std::iota(held_out.begin(), held_out.end(), panel.rows() - held_out.size());
  double loss = 0;
  const double seconds = min_seconds(3, [&] {
    Network network(shape, 1);
    train(network, panel, shape.window, held_out.front(), {});
    loss = network.loss(panel, held_out);
  });
  fmt::print("{} {}\n", seconds, loss);
}

}  // namespace
}  // namespace foreload

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const std::vector<double> values{std::istream_iterator<double>(std::cin), {}};
  if (std::string_view(argv[1]) == "auto") {
    foreload::time_auto(values, std::stoul(argv[2]));
  } else {
    foreload::time_training({std::stoul(argv[2]), values});
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
