#include <filesystem>
#include <fstream>

#include "cli/progress_line.hpp"
#include "cli/shared_options.hpp"
#include "config/config.hpp"
#include "offline/backtest/report.hpp"
#include "predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

/// The user's specs; without any, every registered model and these variants.
std::vector<std::string> or_all(std::vector<std::string> specs,
                                const std::vector<std::string_view>& names,
                                std::initializer_list<const char*> variants) {
  if (!specs.empty()) return specs;
  specs.assign(names.begin(), names.end());
  specs.insert(specs.end(), variants.begin(), variants.end());
  return specs;
}

BacktestOptions options_of(const Arguments& arguments) {
  BacktestOptions options{
      .trackers = or_all(arguments.parse_all("--tracker", checked_tracker), trackers().names(),
                         {"ema:n=10", "ema:n=60"}),
      .predictors = or_all(arguments.parse_all("--predictor", checked_predictor),
                           online_predictors().names(), {"tar:gamma=damped", "ar:d=1"}),
      .horizons = arguments.parse_all("--horizon", Horizon::parse),
      .level = level_of(arguments)};
  if (options.horizons.empty()) {
    for (const auto* steps : {"10", "30", "120"}) options.horizons.push_back(Horizon::parse(steps));
  }
  if (const auto file = arguments.text("--ideal")) {
    ReadOptions reading = read_options(arguments);
    reading.column = arguments.text("--ideal-column");
    options.ideal = Input(*file, reading).load_one("--ideal-column");
  }
  return options;
}

std::vector<Trace> load_traces(const Arguments& arguments) {
  std::vector<Trace> traces;
  for (const std::string& file : arguments.all("INPUT")) {
    for (Trace& trace : Input(file, read_options(arguments)).load())
      traces.push_back(std::move(trace));
  }
  return traces;
}

/// `--html *.csv` would otherwise write the report over the first trace.
void check_report_path(const std::string& path) {
  std::error_code absent;
  const auto extension = std::filesystem::path(path).extension();
  if (std::filesystem::is_regular_file(path, absent) &&
      std::filesystem::file_size(path, absent) > 0 && extension != ".html" && extension != ".htm") {
    throw UsageError("--html: {} exists and is not named .html; choose another name", path);
  }
}

void write_report(const std::string& path, const std::string& html) {
  std::ofstream file(path, std::ios::binary);
  file << html << std::flush;
  if (!file) throw Error("cannot write {}: {}", path, system_reason());
}

void run(const Arguments& arguments) {
  const auto report = arguments.text("--html");
  if (report) check_report_path(*report);
  const BacktestOptions options = options_of(arguments);
  const std::vector<Trace> traces = load_traces(arguments);
  const Backtest test = [&] {
    ProgressLine line("backtest", backtest_work(traces, options));
    return backtest(traces, options, [&](std::size_t rows) { line.advance(rows); });
  }();
  print(arguments.has("--json") ? render_json(test) : render_text(test));
  if (report) write_report(*report, render_html(test));
}

}  // namespace

Command backtest_command() {
  return {
      .name = "backtest",
      .summary = "Rank the trackers and predictors on your own files",
      .example = "foreload backtest cpu.csv disk.csv --horizon 30s --html report.html",
      .options = with_input_options({
          {"INPUT", "", "Files of times and values; every series in them is used", true},
          {"--tracker", "SPEC", "A tracker to try; may be repeated (default: all)", true},
          {"--predictor", "SPEC", "A predictor to try; may be repeated (default: all)", true},
          {"--horizon", "H",
           "A duration or a number of steps; may be repeated (default 10, 30, 120)", true},
          level_option(),
          {"--ideal", "FILE", "The ideal trend, to judge the trackers by"},
          {"--ideal-column", "NAME", "Its series, if that file has several"},
          {"--json", "", "Print JSON, with each series' own figures"},
          {"--html", "FILE", "Also write a report with charts, as one file"},
      }),
      .run = run,
  };
}

}  // namespace foreload
