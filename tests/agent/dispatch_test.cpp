#include <nlohmann/json.hpp>

#include "tests/agent/simulated_agent.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

class Dispatch : public SimulatedAgent {
 protected:
  Json load() { return Json::parse(*get("/v1/load").body); }

  Response post(std::string_view body) {
    return ask({.method = "POST", .target = "/v1/samples", .body = body});
  }

  std::string refusal(std::string_view body, unsigned status = 400) {
    const Response response = post(body);
    EXPECT_EQ(response.status, status) << body;
    return Json::parse(*response.body)["error"];
  }

  int refused_of_100() {
    int refused = 0;
    for (int request = 0; request < 100; ++request)
      refused += get("/v1/admit").status == 403 ? 1 : 0;
    return refused;
  }
};

TEST_F(Dispatch, EveryRouteGivesTheSameAdvice) {
  start();
  EXPECT_EQ(load()["state"], "warming");
  run(10);
  EXPECT_EQ(load(),
            Json::parse(R"({"load": 0.25, "forecast": 0.25, "bottleneck": "cpu", "state": "ok",
                                    "weight": 93, "shed": 0, "age_seconds": 0})"));
  EXPECT_EQ(*get("/v1/weight").body, "93\n");
  EXPECT_THAT(scrape(),
              AllOf(HasSubstr("\nforeload_weight 93\n"), HasSubstr("{state=\"ok\"} 1\n")));
  EXPECT_EQ(refused_of_100(), 0);
}

TEST_F(Dispatch, AFullLinkIsTheBottleneck) {
  config.capacities["net_transmit"] = 2000;
  start();
  run(10);
  EXPECT_EQ(load()["bottleneck"], "net_transmit");
  EXPECT_EQ(load()["state"], "overloaded");
  EXPECT_NEAR(refused_of_100(), 60, 2);
}

TEST_F(Dispatch, AdmitTakesAPriorityAndNamesAWrongOne) {
  start();
  EXPECT_EQ(get("/v1/admit?priority=high").status, 204);
  EXPECT_EQ(get("/v1/admit?priority=&other=1").status, 204);
  const Response wrong = get("/v1/admit?priority=hihg");
  EXPECT_EQ(wrong.status, 400);
  EXPECT_THAT(*wrong.body, HasSubstr("high"));
}

TEST_F(Dispatch, TheAdviceIsTheSameIfFramesWaitToBeTakenTogether) {
  config.cgroups = {{"web", "web"}};
  config.load_signals = {"cgroup_cpu:web"};
  const auto advice_when_taken_every = [this](int seconds) {
    pipeline.reset();
    int used = 0;
    for (int second = 0; second <= 45; ++second) {
      used += second < 37 ? 200'000 : 900'000;
      node.write("sys/fs/cgroup/web/cpu.stat", fmt::format("usage_usec {}\n", used));
      node.write("sys/fs/cgroup/web/cpu.max", "100000 100000\n");
      pass(1);
      if (second == 0) start();
      for (const auto& feed : pipeline->sources.feeds) feed->sample();
      if (second % seconds == 0) run_stages();
    }
    return load();
  };
  const Json at_once = advice_when_taken_every(1);
  EXPECT_LT(at_once["weight"], 60);
  EXPECT_EQ(advice_when_taken_every(15), at_once);
}

TEST_F(Dispatch, AHungPipelineIsStaleAndAdmitsAll) {
  node.cpu = 1;
  config.policy.neutral_weight = 30;
  start();
  run(60);
  pass(6);
  EXPECT_EQ(load()["state"], "stale");
  EXPECT_EQ(*get("/v1/weight").body, "30\n");
  EXPECT_EQ(refused_of_100(), 0);
}

TEST_F(Dispatch, LosingTheCpuSignalIsStaleAndNotIdle) {
  start();
  run(10);
  for (int second = 0; second < 6; ++second) {
    EXPECT_EQ(load()["weight"], 93);
    pass(1);
    node.remove("proc/stat");
    wake();
  }
  EXPECT_EQ(load()["state"], "stale");
}

TEST_F(Dispatch, AChosenSignalThatIsMissingIsLoggedOnce) {
  config.load_signals = {"cpu", "queue"};
  start();
  run(100);
  EXPECT_EQ(load()["state"], "stale");
  EXPECT_THAT(log, ElementsAre(HasSubstr("no recent sample of queue")));
}

TEST_F(Dispatch, NewSettingsDoNotInterruptShedding) {
  node.cpu = 1;
  start();
  run(60);
  config.policy.most_shed = 0.3;
  reload();
  EXPECT_EQ(load()["shed"], 0.3);
}

TEST_F(Dispatch, APostedSignalIsAveragedForecastAndSteeredBy) {
  config.capacities["queue"] = 40;
  config.load_signals = {"queue"};
  start();
  for (int second = 0; second < 10; ++second) {
    EXPECT_EQ(
        post(R"([{"signal": "queue", "value": 10}, {"signal": "queue", "value": 30}])").status,
        204);
    run(1);
  }
  EXPECT_THAT(
      scrape(),
      HasSubstr(R"(foreload_forecast_value{signal="queue",predictor="auto",horizon="10s"} 20)"));
  EXPECT_EQ(load()["load"], 0.5);
  run(1);
  EXPECT_EQ(state("queue").sample, std::nullopt);
}

TEST_F(Dispatch, WrongPostsAreRefusedWholeAndPlainly) {
  start();
  EXPECT_THAT(refusal("queue=3"), HasSubstr("not JSON"));
  EXPECT_THAT(refusal(R"({"name": "q", "value": 1})"), HasSubstr(R"(unknown key "name")"));
  EXPECT_THAT(refusal(R"({"signal": "q", "value": "1"})"), HasSubstr("must be a number"));
  EXPECT_THAT(refusal(R"({"signal": "a\"b", "value": 1})"), HasSubstr("letters, digits"));
  EXPECT_THAT(refusal(R"({"signal": "q", "value": 1e200})"), HasSubstr("out of range"));
  EXPECT_THAT(refusal(R"({"signal": "q", "value": 2, "unit": "ratio"})"), HasSubstr("from 0 to 1"));
  EXPECT_THAT(refusal(R"({"signal": "q", "value": 2, "unit": "ms"})"), HasSubstr("unknown unit"));
  EXPECT_THAT(
      refusal(R"([{"signal": "q", "value": 1}, {"signal": "q", "value": 1, "unit": "bytes"}])"),
      HasSubstr("has the unit value"));
  EXPECT_THAT(refusal(std::string(50'000, '[')), HasSubstr("nested"));
  for (const SignalState& own : snapshot().signals) {
    EXPECT_THAT(refusal(fmt::format(R"({{"signal": "{}", "value": 0}})", own.signal->name)),
                HasSubstr("agent's own"));
  }
  run(1);
  EXPECT_THAT(scrape(), Not(HasSubstr("_value")));
}

// The JSON library would take a time that grows with the square of these bodies' length.
TEST_F(Dispatch, NestedPostsAreRefusedAtTheirFirstNestedValue) {
  start();
  for (const auto* const route : {"/v1/samples", "/v1/runs"})
    EXPECT_THAT(*ask({.method = "POST", .target = route, .body = R"({"a": {}, "b": )"}).body,
                HasSubstr("nested"));
  EXPECT_THAT(refusal("[0, "), HasSubstr("not an object"));
  std::string target = "/v1/admit?";
  for (int i = 0; i < 100; ++i) target += fmt::format("p{}=1&", i);
  EXPECT_THAT(*get(target).body, HasSubstr("limit of 64 parameters"));
}

TEST_F(Dispatch, AnotherHostMayPostOnlyWithTheToken) {
  start();
  Request request{.method = "POST", .target = "/v1/samples", .body = "[]", .from_loopback = false};
  EXPECT_EQ(ask(request).status, 403);
  routes->require({"secret", "", ""});
  EXPECT_EQ(ask(request).status, 401);
  request.authorization = "Bearer secret";
  EXPECT_EQ(ask(request).status, 204);
  request.from_browser = true;
  EXPECT_EQ(ask(request).status, 403);
}

TEST_F(Dispatch, PostedSignalsAreLimitedAndASilentOneMakesRoom) {
  config.posted_limit = 1;
  start();
  const auto* const first = R"({"signal": "first", "value": 1})";
  const auto* const second = R"({"signal": "second", "value": 1})";
  for (std::size_t count = 0; count < PostQueue::max_waiting; ++count)
    ASSERT_EQ(post(first).status, 204);
  EXPECT_THAT(refusal(first, 429), HasSubstr("post their mean"));
  run(1);
  EXPECT_THAT(refusal(second, 429), HasSubstr("posted_limit"));
  pass(601);
  wake();
  EXPECT_EQ(post(second).status, 204);
  EXPECT_THAT(scrape(), Not(HasSubstr(R"("first")")));
}

}  // namespace
}  // namespace foreload
