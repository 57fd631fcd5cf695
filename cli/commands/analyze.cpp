#include "cli/analysis/analysis.hpp"
#include "cli/analysis/group.hpp"
#include "cli/commands/shared_options.hpp"
#include "config/config.hpp"

namespace foreload {
namespace {

void run_analyze(const Arguments& arguments) {
  const auto tracker =
      arguments.parse("--tracker", checked_tracker).value_or(Config().models.trackers.front());
  const auto horizon = arguments.parse("--horizon", Horizon::parse);
  const bool json = arguments.has("--json");
  const ReadOptions reading = read_options(arguments);
  each_input(arguments, reading, false, [&](Input& input) {
    const std::vector<Trace> traces = input.load();
    if (traces.size() > 1) {
      const GroupAnalysis group(traces, reading.log);
      print(json ? group.json() : group.text());
    } else {
      const Zone zone(reading.timezone);
      const Analysis analysis = analyze(traces.front(), tracker, horizon, &zone);
      print(json ? render_json(analysis) : render_text(analysis, zone));
    }
  });
}

}  // namespace

Command analyze_command() {
  return {
      .name = "analyze",
      .summary = "Say whether a series is predictable, or which of several is unlike the rest",
      .example = "foreload analyze vmstat.txt --column us",
      .options = with_input_options(
          "A file of times and values, or - for standard input",
          {
              {"--tracker", "SPEC", "The tracker whose trend is judged (default ema:n=30)"},
              {"--horizon", "H", "How far ahead: a duration, or a number of steps (default 30)"},
              {"--json", "", "Print JSON instead of words"},
          }),
      .run = run_analyze,
  };
}

}  // namespace foreload
