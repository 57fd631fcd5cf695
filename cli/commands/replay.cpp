#include "cli/backtest/replay.hpp"

#include "cli/commands/shared_options.hpp"
#include "config/config.hpp"

namespace foreload {
namespace {

void run_replay(const Arguments& arguments) {
  const ModelSettings defaults = Config().models;
  const ReplayOptions options{
      .tracker = arguments.parse("--tracker", checked_tracker).value_or(defaults.trackers.front()),
      .predictor =
          arguments.parse("--predictor", checked_predictor).value_or(defaults.predictors.front()),
      .horizon = arguments.parse("--horizon", Horizon::parse).value_or(Horizon::parse("30")),
      .level = level_of(arguments),
  };
  each_input(arguments, read_options(arguments), false,
             [&](Input& input) { replay(input, options, print); });
}

}  // namespace

Command replay_command() {
  return {
      .name = "replay",
      .summary = "Run the agent's models over a file, and print each forecast as CSV",
      .example = "foreload replay cpu.csv --tracker ema:n=30 --predictor tar --horizon 30s",
      .options = with_input_options(
          "A file of times and values, or - for standard input",
          {
              {"--tracker", "SPEC", "ema, sma, spline or none (default ema:n=30)"},
              {"--predictor", "SPEC", "Such as auto, tar, linear or hold (default auto)"},
              {"--horizon", "H", "How far ahead: a duration, or a number of steps (default 30)"},
              level_option(),
          }),
      .run = run_replay,
  };
}

}  // namespace foreload
