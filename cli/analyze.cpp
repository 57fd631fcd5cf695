#include "cli/shared_options.hpp"
#include "config/config.hpp"
#include "offline/analysis.hpp"

namespace foreload {
namespace {

void run(const Arguments& arguments) {
  const auto tracker =
      arguments.parse("--tracker", checked_tracker).value_or(Config{}.trackers.front());
  const auto horizon = arguments.parse("--horizon", Horizon::parse);
  const Trace trace = Input(arguments.all("INPUT").front(), read_options(arguments)).load_one();
  const Analysis analysis = analyze(trace, tracker, horizon);
  print(arguments.has("--json") ? render_json(analysis) : render_text(analysis));
}

}  // namespace

Command analyze_command() {
  return {
      .name = "analyze",
      .summary = "Say whether a series is predictable, and why",
      .example = "foreload analyze vmstat.txt --column us",
      .options = with_input_options({
          {"INPUT", "", "A file of times and values, or - for standard input"},
          {"--tracker", "SPEC", "The tracker whose trend is judged (default ema:n=30)"},
          {"--horizon", "H", "How far ahead: a duration, or a number of steps (default 30)"},
          {"--json", "", "Print JSON instead of words"},
      }),
      .run = run,
  };
}

}  // namespace foreload
