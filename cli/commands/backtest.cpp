#include "cli/backtest/batch_backtest.hpp"
#include "cli/backtest/duration_backtest.hpp"
#include "cli/backtest/online_backtest.hpp"
#include "cli/commands/progress_line.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/shared_options.hpp"
#include "config/config.hpp"
#include "trackers/predictors/batch/registry.hpp"
#include "trackers/predictors/duration/registry.hpp"
#include "trackers/predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

enum class Kind : std::uint8_t { online, batch, durations };

/// The user's specs; without any, every registered model and these variants.
std::vector<std::string> or_all(std::vector<std::string> specs,
                                const std::vector<std::string_view>& names,
                                std::initializer_list<const char*> variants = {}) {
  if (!specs.empty()) return specs;
  specs.assign(names.begin(), names.end());
  specs.insert(specs.end(), variants.begin(), variants.end());
  return specs;
}

std::vector<Horizon> horizons_or(const Arguments& arguments,
                                 std::initializer_list<const char*> usual) {
  std::vector<Horizon> horizons = arguments.parse_all("--horizon", Horizon::parse);
  if (horizons.empty()) std::ranges::transform(usual, std::back_inserter(horizons), Horizon::parse);
  return horizons;
}

/// Unless it is given, the predictors or the horizons tell.
Kind kind_of(const Arguments& arguments) {
  if (const auto kind = arguments.parse("--kind", one_of<Kind>({"online", "batch", "durations"})))
    return *kind;
  for (const std::string& name :
       arguments.parse_all("--predictor", [](const auto& text) { return Spec(text).name(); })) {
    const auto in = [&](const auto& registry) {
      return std::ranges::count(registry.names(), name) > 0;
    };
    if (!in(online_predictors()) && in(batch_predictors())) return Kind::batch;
    if (!in(online_predictors()) && in(duration_predictors())) return Kind::durations;
  }
  const bool far = std::ranges::any_of(horizons_or(arguments, {}), [](const Horizon& horizon) {
    return horizon.length({}) >= min_long_horizon;
  });
  return (far && !arguments.has("--tracker")) || arguments.has("--history") ? Kind::batch
                                                                            : Kind::online;
}

void refuse_flags(const Arguments& arguments, std::initializer_list<const char*> flags,
                  const char* kind) {
  for (const char* const flag : flags) {
    if (arguments.has(flag)) throw UsageError("{} has no meaning for --kind {}", flag, kind);
  }
}

void publish(const auto& test, const Arguments& arguments, const ReportFile& report) {
  print(arguments.has("--json") ? test.json() : test.report().text());
  report.write([&] { return test.html(Zone(arguments.text("--timezone"))); });
}

void run_online(const Arguments& arguments, const ReportFile& report) {
  refuse_flags(arguments, {"--history", "--cuts"}, "online");
  OnlineOptions options{
      .trackers = or_all(arguments.parse_all("--tracker", checked_tracker), trackers().names(),
                         {"ema:n=10", "ema:n=60"}),
      .predictors = or_all(arguments.parse_all("--predictor", checked_predictor),
                           online_predictors().names(), {"tar:gamma=damped", "ar:d=1"}),
      .horizons = horizons_or(arguments, {"10", "30", "120"}),
      .level = level_of(arguments)};
  if (const auto file = arguments.text("--ideal")) {
    ReadOptions reading = read_options(arguments);
    reading.column = arguments.text("--ideal-column");
    options.ideal = Input(*file, reading).load_one("--ideal-column");
  }
  std::vector<Trace> traces;
  each_input(arguments, read_options(arguments), false,
             [&](Input& input) { std::ranges::move(input.load(), std::back_inserter(traces)); });
  const OnlineBacktest test = [&] {
    ProgressLine line("backtest", options.work(traces));
    return OnlineBacktest(traces, options, [&](std::size_t rows) { line.advance(rows); });
  }();
  publish(test, arguments, report);
}

std::size_t parse_cuts(const std::string& text) {
  const std::size_t cuts = to_number<std::size_t>(text).value_or(0);
  if (cuts < 1 || cuts > 1000) throw Error("{} is not a number from 1 to 1000", quote(text));
  return cuts;
}

void run_batch(const Arguments& arguments, const ReportFile& report) {
  refuse_flags(arguments, {"--tracker", "--ideal"}, "batch");
  BatchOptions options{.predictors = arguments.parse_all("--predictor", checked_batch_predictor),
                       .horizons = horizons_or(arguments, {"1d"}),
                       .level = level_of(arguments),
                       .history = arguments.parse("--history", Horizon::parse)};
  options.cuts = arguments.parse("--cuts", parse_cuts).value_or(options.cuts);
  std::vector<Grid> grids = load_grids(arguments);

  const bool groups =
      std::ranges::any_of(grids, [](const Grid& grid) { return grid.series.size() > 1; });
  auto names = batch_predictors().names();
  if (!groups)
    std::erase_if(names, [](auto name) { return is_one_of(name, {"arma", "varma", "lstm"}); });
  options.predictors = or_all(options.predictors, names, {"lpp:variant=es", "lpp:variant=segavg"});

  const BatchBacktest test = [&] {
    ProgressLine line("backtest", grids.size() * options.predictors.size());
    return BatchBacktest(std::move(grids), options, [&] { line.advance(1); });
  }();
  publish(test, arguments, report);
}

void run_durations(const Arguments& arguments, const ReportFile& report) {
  refuse_flags(arguments, {"--tracker", "--ideal", "--horizon", "--history", "--cuts"},
               "durations");
  const auto predictors = or_all(arguments.parse_all("--predictor", checked_duration_predictor),
                                 duration_predictors().names());
  ReadOptions reading = read_options(arguments);
  reading.runs = true;
  std::vector<JobRuns> jobs;
  each_input(arguments, reading, false, [&](Input& input) {
    std::ranges::move(by_job(input.load_runs(), Zone(reading.timezone)), std::back_inserter(jobs));
  });
  publish(DurationBacktest(std::move(jobs), predictors, level_of(arguments)), arguments, report);
}

void run_backtest(const Arguments& arguments) {
  const ReportFile report(arguments);
  switch (kind_of(arguments)) {
    case Kind::online: return run_online(arguments, report);
    case Kind::batch: return run_batch(arguments, report);
    case Kind::durations: return run_durations(arguments, report);
  }
}

}  // namespace

Command backtest_command() {
  return {
      .name = "backtest",
      .summary = "Rank the trackers and predictors on your own data",
      .example = "foreload backtest cpu.csv disk.csv --horizon 30s --html report.html",
      .options = with_input_options(
          "Files of times and values; every series in them is used",
          {
              {"--kind", "KIND",
               "online, batch or durations (default: batch from 1h ahead, else online)"},
              {"--predictor", "SPEC", "A predictor to try; may be repeated (default: all)", true},
              {"--horizon", "H",
               "A duration or a number of steps; may be repeated (default 10, 30, 120; batch 1d)",
               true},
              level_option(),
              {"--json", "", "Print JSON, with more figures"},
              ReportFile::option(),
              {"--tracker", "SPEC", "A tracker to try; may be repeated (default: all)", true,
               "Online"},
              {"--ideal", "FILE", "The ideal trend, to judge the trackers by", false, "Online"},
              {"--ideal-column", "NAME", "Its series, if that file has several", false, "Online"},
              {"--history", "H", "What each forecast is made from (default 7d)", false, "Batch"},
              {"--cuts", "N", "The most forecasts in each input (default 10)", false, "Batch"},
              duration_unit_option(),
          },
          true),
      .run = run_backtest,
  };
}

}  // namespace foreload
