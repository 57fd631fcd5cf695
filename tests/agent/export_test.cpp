#include <nlohmann/json.hpp>
#include <set>

#include "core/runtime/read_file.hpp"
#include "core/runtime/version.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"
#include "tests/agent/simulated_agent.hpp"

namespace foreload {
namespace {

using Golden = SimulatedAgent;
using Exports = SimulatedAgent;
using Json = nlohmann::json;

/// A scrape without its values and version: the part that users' queries depend on.
std::string names_in(std::string_view scrape) {
  std::string names;
  while (!scrape.empty()) {
    std::string line(take_until(scrape, '\n'));
    if (const auto at = line.find(version); at != std::string::npos)
      line.replace(at, version.size(), "X");
    names += (line.starts_with('#') ? line : line.substr(0, line.rfind(' '))) + '\n';
  }
  return names;
}

// After a deliberate change, `./dev golden` rewrites the file.
TEST_F(Golden, ScrapeKeepsItsNamesAndLabels) {
  config.interfaces = {"eth0"};
  config.cgroups = {{"web", "web"}};
  config.models.predictors = {"auto"};
  node.write("sys/fs/cgroup/web/cpu.stat", "usage_usec 1\n");
  node.write("sys/fs/cgroup/web/memory.current", "1\n");
  config.models.horizons.push_back(Horizon::parse("1h"));
  with_history = true;
  start();
  for (const auto* body : {R"({"job": "a", "start": 1, "seconds": 1})",
                           R"({"job": "a", "start": 5, "seconds": 2})", R"({"job": "a"})"})
    ask({.method = "POST", .target = "/v1/runs", .body = body});
  run(300);
  const std::string path = FORELOAD_SOURCE "/tests/fixtures/golden_scrape.txt";
  if (secure_getenv("FORELOAD_REWRITE_GOLDEN") != nullptr)
    std::ofstream(path) << names_in(scrape());
  EXPECT_EQ(names_in(scrape()), read_file(path, 1 << 20));
}

std::set<std::string> series_in(std::string_view scrape) {
  std::set<std::string> series;
  while (!scrape.empty()) {
    if (const auto line = take_until(scrape, '\n'); !line.starts_with('#')) series.emplace(line);
  }
  return series;
}

TEST_F(Exports, ALeanScrapeIsUnderAThirdOfTheFullOne) {
  with_history = true;
  start();
  run(300);
  const auto full = series_in(scrape());
  config.lean_metrics = true;
  reload();
  const auto lean = series_in(scrape());
  EXPECT_LE(3 * lean.size(), full.size());
  EXPECT_TRUE(std::ranges::includes(full, lean));
  const std::string rules = read_file(FORELOAD_SOURCE "/packaging/prometheus/rules.yml", 1 << 20);
  for (const std::string& series : full) {
    const std::string name = series.substr(0, series.find_first_of("{ "));
    if (rules.find(name) == std::string::npos) continue;
    EXPECT_THAT(lean, testing::Contains(testing::StartsWith(name))) << "the rules read it";
  }
  EXPECT_THAT(
      scrape(),
      AllOf(HasSubstr(R"(forecast_upper_ratio{signal="cpu",predictor="auto",horizon="2m"})"),
            HasSubstr(R"(skill_ratio{signal="cpu",predictor="auto",horizon="30s"})"),
            Not(HasSubstr(R"(skill_ratio{signal="cpu",predictor="auto",horizon="10s"})")),
            Not(HasSubstr("\"tar\"")), Not(HasSubstr("\"spline\""))));
}

TEST_F(Exports, OddDeviceNamesStayText) {
  config.interfaces = {"*"};
  node.sent_per_second = {{"a\"b\\c", 1}, {"x\xFF", 2}, {"x\xFE", 3}};
  start();
  run(2);
  EXPECT_TRUE(is_utf8(scrape()));
  EXPECT_THAT(scrape(), AllOf(HasSubstr(R"(device="a\"b\\c"} 1)"), HasSubstr(R"(device="x%FF"} 2)"),
                              HasSubstr(R"(device="x%FE"} 3)")));
  EXPECT_EQ(Json::parse(*get("/v1/forecast?signal=net_transmit&device=x%25FF").body)["sample"], 2);
}

TEST_F(Exports, JsonGivesSampleTrendDirectionAndForecasts) {
  start();
  EXPECT_TRUE(Json::parse(*get("/v1/signals").body)["signals"][0]["sample"].is_null());
  run(20);
  const Json cpu = Json::parse(*get("/v1/forecast?signal=cpu").body);
  EXPECT_EQ(cpu, Json::parse(*get("/v1/signals").body)["signals"][0]);
  EXPECT_EQ(cpu["sample"], 0.25);
  EXPECT_EQ(cpu["trends"]["spline"], 0.25);
  EXPECT_EQ(cpu["direction"], "steady");
  EXPECT_EQ(cpu["age_seconds"], 0);
  EXPECT_EQ(cpu["forecasts"][0]["forecast"], 0.25);
  EXPECT_EQ(cpu["forecasts"][0]["error"], 0);
  EXPECT_EQ(cpu["forecasts"][2]["horizon"], "2m");
  EXPECT_TRUE(cpu["forecasts"][2]["error"].is_null());
}

TEST_F(Exports, ThePageGetsTheLastFiveMinutesOfMatchingSignals) {
  start();
  run(310);
  node.cpu = 0.5;
  run(1);
  const Json signals = Json::parse(*get("/page/history?match=CPU").body)["signals"];
  ASSERT_EQ(signals.size(), 2);
  EXPECT_EQ(signals[0]["history"].size(), 300);
  EXPECT_EQ(signals[0]["history"][298][0], 0.25);
  EXPECT_EQ(signals[0]["history"][299][0], 0.5);
}

TEST_F(Exports, WrongRequestsGetARemedy) {
  start();
  EXPECT_EQ(get("/v1/forecast").status, 400);
  EXPECT_EQ(get("/v1/forecast?signal=cpu&device=sda").status, 404);
  EXPECT_THAT(*get("/v1/forecast?signal=memroy").body, HasSubstr(R"(did you mean \"memory\"?)"));
  EXPECT_EQ(get("/nothing").status, 404);
  EXPECT_EQ(ask({.method = "POST", .target = "/metrics"}).status, 405);
}

}  // namespace
}  // namespace foreload
