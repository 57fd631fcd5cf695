#include <nlohmann/json.hpp>

#include "tests/agent/simulated_agent.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

class Jobs : public SimulatedAgent {
 protected:
  static constexpr double day = 86400;

  Jobs() {
    with_history = true;
    config.state_dir = node.path("state");
    config.timezone = "UTC";
  }

  unsigned report(const Json& run) {
    return ask({.method = "POST", .target = "/v1/runs", .body = run.dump()}).status;
  }

  Json job(const std::string& query = "") {
    return Json::parse(*get("/v1/durations?job=backup" + query).body);
  }

  void report_nights(int nights) {
    for (int ago = nights; ago > 0; --ago)
      ASSERT_EQ(report({{"job", "backup"},
                        {"start", unix_time() - ago * day},
                        {"seconds", 600 + 10 * noise.normal()}}),
                204);
  }

  Noise noise;
};

TEST_F(Jobs, AreForecastWithBoundsAndTheChanceOfADeadline) {
  start();
  EXPECT_EQ(get("/v1/durations?job=backup").status, 404);
  report_nights(20);
  const Json known = job("&deadline=15m");
  EXPECT_EQ(known["runs"], 20);
  EXPECT_NEAR(known["forecast"].get<double>(), 600, 10);
  EXPECT_TRUE(known["lower"] > 550 && known["upper"] < 650 && known["chance"] > 0.98) << known;
  EXPECT_NEAR(job("&deadline=" + known["forecast"].dump())["chance"].get<double>(), 0.5, 0.05);
  EXPECT_EQ(get("/v1/durations?job=backup&deadline=soon").status, 400);
  restart_after(0);
  EXPECT_EQ(job("&deadline=15m"), known);
}

TEST_F(Jobs, KeepTheirOldModelThroughAReloadUntilItIsRebuilt) {
  start();
  report_nights(20);
  const Json before = job();
  config.jobs.predictor = "last";
  reload();
  EXPECT_EQ(job(), before);
  EXPECT_TRUE(pipeline->jobs.rebuild_next());
  EXPECT_FALSE(pipeline->jobs.rebuild_next());
  EXPECT_EQ(job()["forecast"], before["last"]);
  EXPECT_LT(job()["skill"], -0.1) << "on steady noise, the median so far beats the last run";
}

TEST_F(Jobs, AreOverdueFromTheirUpperBoundUntilTheyEnd) {
  start();
  report_nights(10);
  const double started = unix_time();
  report({{"job", "backup"}, {"start", started}});
  pass(500);
  EXPECT_EQ(std::pair(job()["running"], job()["overdue"]), std::pair(Json(1), Json(false)));
  restart_after(400);
  EXPECT_THAT(scrape(), AllOf(HasSubstr("foreload_job_overdue{job_name=\"backup\"} 1"),
                              HasSubstr("foreload_job_elapsed_seconds{job_name=\"backup\"} 900")));
  report({{"job", "backup"}, {"start", started}, {"seconds", 900}, {"failed", true}});
  EXPECT_EQ(std::tuple(job()["running"], job()["overdue"], job()["runs"]),
            std::tuple(Json(0), Json(false), Json(10)));
}

TEST_F(Jobs, HaveARemainingTimeThatNoStepOfTheWallClockChanges) {
  start();
  report_nights(10);
  EXPECT_TRUE(job()["remaining"].is_null());
  report({{"job", "backup"}});
  run(60);
  unix_at_boot += 3600;
  run(1);
  const Json running = job();
  EXPECT_EQ(std::pair(running["elapsed"], running["overdue"]), std::pair(Json(61), Json(false)));
  EXPECT_NEAR(running["remaining"].get<double>(), 540, 15);
  EXPECT_LT(running["remaining_lower"], running["remaining"]);
  EXPECT_GT(running["remaining_upper"], running["remaining"]);
  EXPECT_THAT(scrape(), HasSubstr("foreload_job_remaining_seconds{job_name=\"backup\"} 5"));
}

TEST_F(Jobs, LearnOverlappingRunsAtOnceAndScoreThemByALaterReplay) {
  start();
  for (int run = 0; run < 30; ++run) {
    report({{"job", "backup"},
            {"start", unix_time() - day + 100 * run},
            {"seconds", 600 + 100 * noise.normal()}});
  }
  EXPECT_NEAR(job()["forecast"].get<double>(), 600, 100);
  EXPECT_TRUE(job()["error"].is_null());
  EXPECT_EQ(pipeline->jobs.rebuild_next(), std::nullopt) << "one replay does for them all";
  const Json replayed = job();
  EXPECT_GT(replayed["error"], 0);
  restart_after(0);
  EXPECT_EQ(job(), replayed);
}

TEST_F(Jobs, ScoreARunByTheForecastAtItsReportedStart) {
  start();
  report_nights(1);
  for (const int id : {1, 2}) report({{"job", "backup"}, {"id", id}});
  const double forecast = job()["forecast"];
  pass(100);
  for (const int id : {1, 2}) report({{"job", "backup"}, {"id", id}, {"seconds", 100}});
  EXPECT_NEAR(job()["error"].get<double>(), forecast - 100, 1e-9);
}

TEST_F(Jobs, GiveUpARunWhoseReporterHasDied) {
  start();
  report({{"job", "backup"}, {"start", unix_time() - 9 * day}});
  EXPECT_EQ(job()["running"], 1);
  report_nights(5);
  EXPECT_EQ(job()["running"], 0);
}

TEST_F(Jobs, CountAnIdOnceInAnyOrder) {
  start();
  const Json started{{"job", "backup"}, {"start", 1000}, {"id", 7}};
  const Json ended{{"job", "backup"}, {"start", 1000}, {"seconds", 5}, {"id", "7"}};
  for (const Json& each : {started, started, ended, started}) EXPECT_EQ(report(each), 204);
  restart_after(0);
  report(ended);
  EXPECT_EQ(std::pair(job()["runs"], job()["running"]), std::pair(Json(1), Json(0)));
  for (int twice = 0; twice < 2; ++twice)
    report({{"job", "backup"}, {"start", 1000}, {"seconds", 5}});
  EXPECT_EQ(job()["runs"], 3);
}

TEST_F(Jobs, AndTheirRunsAreLimited) {
  config.jobs = {.limit = 1, .runs = 10};
  start();
  report_nights(25);
  EXPECT_EQ(report({{"job", "other"}, {"seconds", 1}}), 429);
  restart_after(0);
  EXPECT_EQ(job()["runs"], 10);
  EXPECT_EQ(ask({.method = "DELETE", .target = "/v1/runs?job=backup"}).status, 204);
  restart_after(0);
  EXPECT_EQ(report({{"job", "a \"b\"\\"}, {"seconds", 1}}), 204);
  EXPECT_THAT(scrape(), HasSubstr(R"(foreload_job_runs{job_name="a \"b\"\\"} 1)"));
}

TEST_F(Jobs, KeepTheirGoodRunsThroughManyFailures) {
  config.jobs.runs = 10;
  start();
  report_nights(8);
  for (int run = 0; run < 20; ++run) {
    report({{"job", "backup"}});
    report({{"job", "backup"}, {"failed", true}});
  }
  restart_after(0);
  EXPECT_EQ(std::pair(job()["runs"], job()["running"]), std::pair(Json(5), Json(0)));
}

TEST_F(Jobs, AreStoredAfterTheDirectoryIsDeletedOrHandedOver) {
  start();
  report_nights(1);
  node.remove("state");
  report_nights(1);
  auto first = std::move(pipeline);
  start();
  EXPECT_EQ(job()["runs"], 2) << "the run that only memory held is stored again";
  EXPECT_EQ(report({{"job", "backup"}, {"seconds", 1}}), 503);
  first->jobs.take({.job = "backup", .seconds = 1});
  first.reset();
  pass(1);
  report_nights(1);
  restart_after(0);
  EXPECT_EQ(job()["runs"], 4);
}

TEST_F(Jobs, AreStoredAgainAtAStopIfTheFileHasGone) {
  start();
  report_nights(3);
  node.remove("state");
  run(1);
  pipeline->flush();
  restart_after(0);
  EXPECT_EQ(job()["runs"], 3);
}

TEST_F(Jobs, ThatAreWronglyReportedGetARemedy) {
  config.state_dir.clear();
  start();
  for (const auto& [body, remedy] : std::vector<std::pair<std::string, std::string>>{
           {"[]", "not a JSON object"},
           {R"({"seconds": 1})", "must be a name"},
           {R"({"job": "a\n"})", "printable"},
           {R"({"job": "a", "secnds": 1})", "did you mean"},
           {R"({"job": "a", "start": 1800000000})", "both clocks"},
           {R"({"job": "a", "start": 1700005680, "seconds": 712500})", "in milliseconds?"},
           {R"({"job": "a", "seconds": -1})", "from 0"},
           {R"({"job": "a", "start": 1700000000000})", "Unix seconds"}}) {
    const Response response = ask({.method = "POST", .target = "/v1/runs", .body = body});
    EXPECT_EQ(response.status, 400);
    EXPECT_THAT(*response.body, HasSubstr(remedy));
  }
  EXPECT_EQ(ask({.method = "POST", .target = "/v1/runs", .from_loopback = false}).status, 403);
  EXPECT_EQ(report({{"job", "a"}, {"seconds", 1}}), 202) << "taken, but with nowhere to store it";
}

}  // namespace
}  // namespace foreload
