// What the agent says of the long future: its plan, its curves and its peaks.

#include <snappy.h>

#include <nlohmann/json.hpp>
#include <protozero/pbf_writer.hpp>

#include "tests/agent/simulated_agent.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

class Curves : public SimulatedAgent {
 protected:
  Curves() {
    config.interval = std::chrono::minutes(1);
    config.procfs = node.path("nothing");
    config.timezone = "UTC";
  }

  /// Each minute of a day and a half, posts every signal's `value(days so far)`.
  void live(const std::map<std::string, std::function<double(double)>>& signals) {
    constexpr int minutes = 2161;
    start();
    for (int minute = 1; minute <= minutes; ++minute) {
      now += std::chrono::minutes(1);
      std::vector<PostedSample> samples;
      samples.reserve(signals.size());
      for (const auto& [name, value] : signals)
        samples.push_back(
            {.signal = name, .value = value(minute / 1440.0) + 0.01 * noise.normal()});
      pipeline->posts->post(samples, now);
      with_history = minute >= minutes - 1;
      wake();
    }
  }

  nlohmann::json json_at(std::string_view target) {
    return nlohmann::json::parse(*get(target).body);
  }

  /// Asks so many times for every series whose signal matches.
  Response read(const std::string& pattern, int queries = 1) {
    std::string message;
    protozero::pbf_writer request(message);
    while (queries-- > 0) {
      protozero::pbf_writer query(request, 1);
      query.add_int64(2, INT64_MAX);
      protozero::pbf_writer matcher(query, 3);
      matcher.add_enum(1, 2);
      matcher.add_string(2, "signal");
      matcher.add_string(3, pattern);
    }
    std::string packed;
    snappy::Compress(message.data(), message.size(), &packed);
    return ask(
        {.method = "POST", .target = "/api/v1/read", .body = packed, .from_loopback = false});
  }

  Noise noise;
};

TEST_F(Curves, AreRankedByWhenTheyRunOut) {
  config.capacities = {{"slow", 100}, {"fast", 100}, {"full", 100}, {"flat", 100}};
  live({{"slow", [](double days) { return 55 + 10 * days; }},
        {"fast", [](double days) { return 50 + 20 * days; }},
        {"full", [](double) { return 101; }},
        {"flat", [](double) { return 90; }},
        {"endless", [](double days) { return days; }}});
  const auto plan = json_at("/v1/plan");
  std::vector<std::string> order;
  for (const auto& row : plan) order.push_back(row["series"]);
  ASSERT_THAT(order, testing::ElementsAre("full", "fast", "slow", "flat"));
  EXPECT_EQ(plan[0]["seconds_left"], 0);
  EXPECT_NEAR(plan[1]["seconds_left"].get<double>(), 86400, 3600);
  EXPECT_NEAR(plan[1]["value"].get<double>(), 80, 0.1);
  EXPECT_TRUE(plan[3]["seconds_left"].is_null());

  const auto points = json_at("/v1/curve?signal=fast")["points"];
  ASSERT_EQ(points.size(), 2016);
  EXPECT_EQ(points[288]["time"], unix_time() - 60 + 86400);
  EXPECT_NEAR(points[288]["forecast"].get<double>(), 100, 1);
  EXPECT_EQ(get("/v1/curve?signal=endless").status, 404);
  EXPECT_THAT(*get("/v1/curve?signal=endless").body, HasSubstr("[capacity]"));
}

TEST_F(Curves, HavePeaksThatFollowTheLoadAndNotItsTrend) {
  config.models.horizons = {Horizon::parse("5m"), Horizon::parse("1h")};
  live({{"risen", [](double days) { return days < 1.499 ? 10 : 100; }},
        {"spiky", [](double days) { return std::lround(days * 1440) % 5 == 3 ? 60 : 10; }}});
  const auto risen = json_at("/v1/forecast?signal=risen");
  EXPECT_LT(risen["trend"], 50);
  ASSERT_EQ(risen["forecasts"].size(), 4);
  for (const auto& forecast : risen["forecasts"]) EXPECT_GE(forecast["peak"], risen["sample"]);
  const auto spiky = json_at("/v1/forecast?signal=spiky");
  for (const auto& forecast : spiky["forecasts"]) {
    EXPECT_LT(forecast["forecast"], 30);
    EXPECT_NEAR(forecast["peak"].get<double>(), 60, 1);
  }
}

TEST_F(Curves, AreReadRemotelyWithinLimits) {
  std::map<std::string, std::function<double(double)>> signals;
  for (int i = 0; i < 11; ++i) signals[fmt::format("disk{}", i)] = [](double) { return 1; };
  for (const auto& signal : signals) config.capacities[signal.first] = 100;
  live(signals);
  EXPECT_GT(read("disk1").body->size(), 10'000U);
  EXPECT_LT(read("disk").body->size(), 10U) << "a pattern must match the whole value";
  EXPECT_EQ(read("disk.*", 8).status, 200);
  EXPECT_THAT(*read("x", 9).body, HasSubstr("over 8 queries"));
  EXPECT_THAT(*read("(").body, HasSubstr("missing )"));
  EXPECT_THAT(*read(std::string(200'000, 'x')).body, HasSubstr("unpacks to over"));
  EXPECT_EQ(ask({.method = "POST", .target = "/api/v1/read", .body = "text"}).status, 400);
}

std::string repeated(std::string_view text, int times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

TEST_F(Curves, AreNotReadByPatternsThatAreCostlyOrInAnswersThatAreHuge) {
  config.signals = {{"*", {.horizons = {Horizon::parse("30d")}}}};
  std::map<std::string, std::function<double(double)>> signals;
  for (int i = 0; i < 10; ++i)
    signals[repeated("x", 60) + std::to_string(i)] = [](double) { return 1; };
  live(signals);
  EXPECT_THAT(*read("x.*", 8).body, HasSubstr("limit of 32 MiB"));
  for (const auto* const costly : {R"(\pL)", "a{0,1000}", R"([\pL\d])", "(?i:[^k])"})
    EXPECT_THAT(*read(repeated(costly, 10'000)).body, HasSubstr("limit of 128 groups")) << costly;
  EXPECT_THAT(*read(repeated("(.?){1000}", 2) + "!", 8).body, HasSubstr("limit of 250 ms"));

  std::string hosts = repeated("x", 60) + "1";
  for (int i = 0; i < 1000; ++i) hosts += fmt::format(R"(|web{}\.example\.org:9100)", i);
  EXPECT_GT(read("(" + hosts + ")").body->size(), 10'000U) << "as from a dashboard's list";
}

}  // namespace
}  // namespace foreload
