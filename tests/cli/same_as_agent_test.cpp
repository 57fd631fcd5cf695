// One trace goes to the agent and to the commands, and they must say the same.

#include <nlohmann/json.hpp>

#include "cli/backtest/replay.hpp"
#include "cli/durations/durations.hpp"
#include "cli/forecast/time_to_limit.hpp"
#include "core/text/strings.hpp"
#include "tests/agent/simulated_agent.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

using Row = std::vector<double>;

/// The cells of each row from the third on: those after the time, and the value or the name.
std::vector<Row> figures_in(const std::function<void(const Output&)>& command) {
  std::string csv;
  command([&](std::string_view piece) { csv += piece; });
  std::string_view rest = csv;
  take_until(rest, '\n');
  std::vector<Row> rows;
  while (!rest.empty()) {
    std::string_view line = take_until(rest, '\n');
    Row& row = rows.emplace_back();
    while (!line.empty()) row.push_back(to_number<double>(take_until(line, ',')).value_or(NAN));
    row.erase(row.begin(), row.begin() + 2);
  }
  return rows;
}

class AgentAndCommands : public SimulatedAgent {
 protected:
  AgentAndCommands() {
    with_history = true;
    config.interval = std::chrono::minutes(1);
    config.procfs = node.path("nothing");
    config.timezone = "UTC";
    config.models.horizons = {Horizon::parse("10m"), Horizon::parse("1h")};
    config.capacities["disk"] = 100;
    start();
  }

  /// A minute passes, with this sample or with a gap.
  void feed(std::optional<double> value) {
    now += std::chrono::minutes(1);
    if (value) {
      pipeline->posts->post(std::array{PostedSample{.signal = "disk", .value = *value}}, now);
      trace += fmt::format("{},{}\n", unix_time(), *value);
    }
    wake();
  }

  Input input(const ReadOptions& options = {}) { return {node.write("trace.csv", trace), options}; }

  Noise noise;
  std::string trace = "timestamp,value\n";
};

TEST_F(AgentAndCommands, GiveTheSameShortForecastsThroughGaps) {
  std::vector<Row> live;
  for (int minute = 0; minute < 600; ++minute) {
    const bool gap = minute % 97 == 96 || (minute >= 300 && minute < 340);
    feed(gap ? std::nullopt : std::optional(50 + 9 * std::sin(minute / 9.0) + noise.normal()));
    if (gap) continue;
    const Forecast& made = state("disk").forecasts.front();
    Row& row = live.emplace_back(Row{state("disk").trends.front().value_or(NAN), made.value});
    if (made.bounds) row.insert(row.end(), {made.bounds->lower, made.bounds->upper});
  }
  std::vector<Row> replayed = figures_in([&](const Output& output) {
    Input file = input();
    replay(file, {"ema", "auto", Horizon::parse("10m"), 0.9}, output);
  });
  for (Row& row : replayed) std::erase_if(row, [](double cell) { return std::isnan(cell); });
  EXPECT_EQ(replayed, live);
}

TEST_F(AgentAndCommands, GiveTheSameCurveAndTheSameTimeToCapacity) {
  for (int minute = 1; minute < 24 * 60; ++minute)
    feed(minute % 211 < 8 ? std::nullopt : std::optional(40 + minute / 100.0 + noise.normal()));
  feed(std::nullopt);  // it ends the last slot
  const LongForecast* const live = snapshot().long_forecast(state("disk"), now);
  ASSERT_NE(live, nullptr);
  ASSERT_EQ(live->steps_past, 0);

  const Horizon horizon = Horizon::parse(std::to_string(live->curves.front()->size()));
  const GridForecast forecast(Grid::of(input().load(), slot_length, {}), {"auto", horizon});
  std::vector<Row> curve;
  for (const auto& [value, lower, upper] : *live->curves.front())
    curve.push_back({value, lower, upper});
  EXPECT_EQ(figures_in([&](const Output& output) { forecast.write_csv(output); }), curve);

  const PlanRow row = plan_row(input().load().front(), forecast.grid(), {100}, forecast.options());
  ASSERT_TRUE(std::isfinite(row.likely));
  EXPECT_NEAR(row.likely, live->capacity.value_or(CapacityForecast{}).likely, 300);
}

TEST_F(AgentAndCommands, GiveTheSameDurations) {
  std::vector<Row> live;
  for (int run = 0; run < 40; ++run) {
    now += std::chrono::hours(5);
    const auto job = nlohmann::json::parse(*get("/v1/durations?job=backup").body);
    if (run > 0) live.push_back({job["forecast"], job["lower"], job["upper"]});
    const double seconds = 600 + 30 * noise.normal();
    pipeline->jobs.take({.job = "backup", .start = unix_time(), .seconds = seconds});
    trace += fmt::format("{},{}\n", unix_time(), seconds);
  }
  ReadOptions options;
  options.runs = true;
  std::vector<Row> replayed = figures_in([&](const Output& output) {
    write_durations(input(options).load_runs(), Zone("UTC"), "auto", 0.9, output);
  });
  replayed.erase(replayed.begin());
  EXPECT_EQ(replayed, live);
}

}  // namespace
}  // namespace foreload
