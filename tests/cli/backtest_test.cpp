#include "cli/analysis/analysis.hpp"
#include "cli/backtest/online_backtest.hpp"
#include "config/file.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

Trace trace_of(int length, auto value_at) {
  Trace trace{.file = "f.csv", .signal = {"value"}, .samples = {}};
  for (int t = 0; t < length; ++t)
    trace.samples.push_back({static_cast<double>(t), static_cast<double>(value_at(t))});
  return trace;
}

OnlineOptions trying(std::vector<std::string> trackers, std::vector<std::string> predictors) {
  return {std::move(trackers), std::move(predictors), {Horizon::parse("10")}};
}

TEST(ModelRun, PutsEachForecastOnTheRowThatItForetold) {
  const Trace trace{
      .file = "", .signal = {""}, .samples = {{0, 1}, {1, 2}, {3, 4}, {4, NAN}, {5, 6}}};
  const ModelRun run = run_models(trace, {{"ema:n=1"}, {"hold"}, {2}});
  using testing::IsNan;
  EXPECT_THAT(run.horizons[0].forecast, ElementsAre(IsNan(), IsNan(), 2, IsNan(), 4));
  EXPECT_THAT(run.trend, ElementsAre(1, 2, 4, IsNan(), 6));
}

TEST(ModelRun, DropsAForecastMadeBeforeALongGap) {
  const Trace trace{.file = "", .signal = {""}, .samples = {{0, 1}, {9, 2}, {10, 3}, {19, 4}}};
  EXPECT_THAT(run_models(trace, {{"ema:n=3"}, {"hold"}, {10}}).horizons[0].forecast,
              testing::Each(testing::IsNan()));
}

TEST(Backtest, MeasuresARampExactly) {
  const std::vector traces{trace_of(1000, [](int t) { return 100 + t; })};
  OnlineOptions options = trying({"sma:n=9", "none"}, {"hold", "tar:gamma=0.5"});
  options.ideal = traces.front();
  const OnlineBacktest test(traces, options);

  EXPECT_EQ(test.trackers[0].spec, "none");
  EXPECT_EQ(test.trackers[1].overall.delay, 4);
  EXPECT_NEAR(test.trackers[1].series[0].distance, 4, 0.02);

  const PredictorMeasures& halfway = test.results[0].horizons[0].series[0];
  EXPECT_EQ(test.results[0].spec, "tar:gamma=0.5");
  EXPECT_NEAR(halfway.scores.error(), 5, 1e-9);
  EXPECT_NEAR(halfway.scores.against_no_change(), 0.5, 1e-9);
  EXPECT_NEAR(halfway.relative_error, 5 * std::log(1099.5 / 239.5) / 860, 1e-6);
  EXPECT_EQ(halfway.delay, 5);
  EXPECT_EQ(test.results[1].horizons[0].delay, 10);
}

TEST(Backtest, AnIdealValueHoldsUntilTheNext) {
  const std::vector traces{trace_of(200, [](int t) { return t < 100 ? 1 : 4; })};
  OnlineOptions options = trying({"none"}, {"hold"});
  options.ideal = Trace{.file = "ideal", .signal = {""}, .samples = {{0, 1}, {100, 3}}};
  EXPECT_NEAR(OnlineBacktest(traces, options).trackers[0].series[0].distance, 0.5, 1e-9);
  options.ideal->samples = {{900, 1}};
  EXPECT_THAT(error_of([&] { (void)OnlineBacktest(traces, options); }), HasSubstr("do not meet"));
}

TEST(Backtest, EndsWithConfigThatTheAgentAcceptsAndReportsAllItsWork) {
  Noise noise;
  const std::vector traces{trace_of(5000, [&](int) { return 9 + noise.normal(); })};
  const OnlineOptions options = trying({"none", "ema"}, {"tar", "auto"});
  std::size_t done = 0;
  const OnlineBacktest test(traces, options, [&](std::size_t rows) { done += rows; });
  EXPECT_EQ(done, options.work(traces));
  EXPECT_THAT(test.report().text(), testing::EndsWith(test.report().config));
  const Config config = parse_config(test.report().config, "");
  EXPECT_THAT(config.models.trackers, ElementsAre("ema"));
  EXPECT_THAT(config.models.predictors, ElementsAre("auto"));
}

TEST(Backtest, SaysWhenThereIsNothingToScore) {
  const std::vector short_one{trace_of(15, [](int t) { return t; })};
  EXPECT_THAT(error_of([&] { (void)OnlineBacktest(short_one, trying({"ema"}, {"auto"})); }),
              HasSubstr("shorter --horizon"));
  const std::vector flat{trace_of(200, [](int) { return 0; })};
  EXPECT_THAT(OnlineBacktest(flat, trying({"ema"}, {"auto", "hold"})).report().text(),
              HasSubstr("never changes"));
}

TEST(Backtest, NamesStayTextInTheReport) {
  std::vector traces{trace_of(200, [](int t) { return t % 7; })};
  traces[0].signal.name = "<img src=x>";
  traces[0].file = "\"></script>{}";
  const std::string html = OnlineBacktest(traces, trying({"ema"}, {"auto"})).html();
  EXPECT_THAT(html, AllOf(HasSubstr("&#60;img src=x&#62;"), Not(HasSubstr(traces[0].name())),
                          Not(HasSubstr(traces[0].file))));
}

TEST(Backtest, WritesJsonForAFileWhoseNameIsNotUtf8) {
  std::vector traces{trace_of(200, [](int t) { return t % 7; })};
  traces[0].file = "caf\xE9.csv";
  EXPECT_THAT(OnlineBacktest(traces, trying({"ema"}, {"auto"})).json(), HasSubstr("caf\uFFFD.csv"));
}

TEST(Analysis, FindsGapsPeriodAndNoise) {
  Noise noise;
  Trace trace =
      trace_of(3000, [&](int t) { return (t % 40 < 4 ? 20 : 0) + 5 * noise.exponential(); });
  trace.samples[100].value = NAN;
  trace.samples.erase(trace.samples.begin() + 1000, trace.samples.begin() + 1015);
  const Analysis analysis = analyze(trace, "ema", std::nullopt);
  EXPECT_EQ(analysis.verdict, Analysis::Verdict::predictable);
  EXPECT_EQ(std::tuple(analysis.gaps, analysis.missing_steps, analysis.longest_gap),
            std::tuple(2, 16, 15));
  EXPECT_GT(analysis.sample_noise, too_noisy);
  EXPECT_LT(analysis.trend_noise, too_noisy);
  EXPECT_THAT(render_text(analysis), HasSubstr("repeats every 40s"));
  EXPECT_THAT(render_json(analysis), HasSubstr("\"period_steps\": 40"));
}

TEST(Analysis, CreditsNoSkillToATrackersLag) {
  for (std::uint32_t seed = 1; seed <= 5; ++seed) {
    Noise noise(seed);
    double walk = 1000;
    const auto judged = [](auto value_at) {
      return analyze(trace_of(3000, value_at), "ema", std::nullopt);
    };
    for (const Analysis& analysis : {judged([&](int) { return walk += noise.normal(); }),
                                     judged([&](int) { return 50 + noise.normal(); })}) {
      EXPECT_LT(analysis.scores.against_no_change(), 0.9) << "it does beat the trend";
      EXPECT_LT(1 - analysis.scores.against_best_naive(), 0.04);
      EXPECT_EQ(analysis.verdict, Analysis::Verdict::unpredictable);
    }
    EXPECT_EQ(judged([&](int t) { return 50 + 2 * std::sin(t / 15.0) + noise.normal(); }).verdict,
              Analysis::Verdict::predictable);
  }
}

TEST(Analysis, SaysWhenThereIsLittleToSay) {
  const auto verdict = [](const Trace& trace) {
    return render_text(analyze(trace, "none", std::nullopt));
  };
  EXPECT_THAT(verdict(trace_of(1, [](int) { return 1; })), HasSubstr("Too short"));
  EXPECT_THAT(verdict(trace_of(500, [](int) { return 0; })), HasSubstr("Constant"));
  Noise noise;
  double walk = 1000;
  EXPECT_THAT(verdict(trace_of(5000, [&](int) { return walk += noise.normal(); })),
              HasSubstr("Not predictable"));
}

}  // namespace
}  // namespace foreload
