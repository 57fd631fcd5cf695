#include "collectors/filesystems.hpp"
#include "collectors/query/answer.hpp"
#include "collectors/query/matchers.hpp"
#include "collectors/query/query_table.hpp"
#include "tests/support/checks.hpp"

namespace foreload {
namespace {

TEST(QueryAnswers, HaveGapsForWhatIsNotFinite) {
  const QueryAnswer answer =
      parse_query_answer(R"({"status": "success", "warnings": ["partial"], "data": {"result": [
      {"metric": {"__name__": "up", "a": "x\"["}, "values": [[1.5, "2e3"], [2, "NaN"], [3, "+Inf"]]}]}})");
  EXPECT_THAT(answer.warnings, ElementsAre("partial"));
  EXPECT_EQ(answer.series.at(0).signal().selector(), R"(up{a="x\"["})");
  const auto& samples = answer.series[0].samples;
  EXPECT_EQ(std::pair(samples.at(0).time, samples[0].value), std::pair(1.5, 2000.0));
  EXPECT_TRUE(std::isnan(samples.at(1).value) && std::isnan(samples.at(2).value));
}

TEST(QueryAnswers, TakeANullResultAsEmpty) {
  EXPECT_THAT(parse_query_answer(R"({"status": "success", "data": {"result": null}})").series,
              IsEmpty());
  EXPECT_THAT(error_of([] { parse_query_answer("null"); }), HasSubstr("no series"));
}

TEST(QueryRefusals, KeepACauseThatComesAfterALongQuery) {
  EXPECT_THAT(
      reason_in(R"({"error": "cannot execute )" + std::string(9000, 'x') + R"(: the cause"})"),
      AllOf(testing::StartsWith("cannot execute x"), testing::EndsWith("x: the cause")));
}

TEST(QueryMatchers, AreReadFromASelectorAndKeepValuesText) {
  EXPECT_EQ(parse_matchers(R"( {env = "a,}b", job!~'x\'y',} )"), R"(env="a,}b",job!~'x\'y',)");
  for (const auto* const wrong : {"env=prod", "up{env=\"a\"}", "{a=\"b\"} or {c=\"d\"}", "{a=\"b"})
    EXPECT_THAT(error_of([&] { parse_matchers(wrong); }), HasSubstr("is not a selector")) << wrong;
  EXPECT_EQ(matcher_of("m", {R"(a."b)"}), R"(m="a.\"b",)");
  EXPECT_EQ(matcher_of("m", {"a.b", R"(c\|)"}), R"(m=~"a\\.b|c\\\\\\|",)");
}

TEST(QueryLabels, NeverClashWithPrometheussOrOurs) {
  const Labels given{{"__name__", "up"}, {"http.route", "/"}, {"instance", "i"},
                     {"job", "j"},       {"signal", "s"},     {"source_job", "k"}};
  const Labels exported{{"source_name", "up"}, {"http_route", "/"},    {"source_instance", "i"},
                        {"source_job", "j"},   {"source_signal", "s"}, {"source_source_job", "k"}};
  EXPECT_EQ(exported_labels(given), exported);
}

TEST(Shards, SplitSeriesEvenlyAndTheSameWayForEver) {
  std::array<int, 4> held{};
  for (int node = 0; node < 4000; ++node) {
    const Labels labels{{"instance", fmt::format("web{}:9100", node)}};
    for (std::size_t index = 0; index < held.size(); ++index)
      held[index] += Shard{index, 4}.holds(labels) ? 1 : 0;
  }
  EXPECT_THAT(held, ElementsAre(997, 1017, 1007, 979));
  EXPECT_THAT(error_of([] { Shard::parse("4/4"); }), HasSubstr("0/4"));
}

TEST(QueryTables, KeepToTheirLimitAndFreeThePlaceOfASeriesThatHasEnded) {
  const RangeQuery query({}, "up", std::chrono::minutes(6));
  QueryTable table({"q", Unit::value, {}}, {}, 1, std::chrono::minutes(6));
  const auto pod_at = [&](std::int64_t step, const std::vector<std::string>& pods) {
    RangeQuery::Piece piece{{}, step + 1};
    for (const std::string& pod : pods)
      piece.answer.series.push_back({{{"pod", pod}}, {{query.time_of(step), 1}}});
    table.load(query, step, piece, step);
    std::vector<Reading> readings;
    table.report(step, readings);
    return fmt::format("{} {} {}", readings.at(0).signal->id(), readings[0].value.value_or(NAN),
                       table.omitted());
  };
  EXPECT_EQ(pod_at(100, {"a", "b"}), "q:a 1 1");
  EXPECT_EQ(pod_at(103, {"b"}), "q:a nan 1");
  EXPECT_EQ(pod_at(104, {"b"}), "q:b 1 0");
  EXPECT_EQ(pod_at(293, {}), "q:b nan 0") << "a night's absence costs it nothing";
}

TEST(Mounts, ThatCanFillAreChosenOnceEach) {
  constexpr std::string_view mountinfo = R"(22 28 0:21 / /proc rw - proc proc rw
28 1 254:0 / / ro,relatime shared:1 - ext4 /dev/vda1 rw,discard
29 28 254:0 /var/tmp/private /var/tmp rw - ext4 /dev/vda1 rw
30 28 254:16 / /my\040data rw master:2 shared:3 - xfs /dev/vdb rw
31 28 7:0 / /snap/core ro - squashfs /dev/loop0 ro
32 28 0:50 / /mnt/nfs rw - nfs4 server:/export rw
33 28 254:32 / /home rw - ext4 /dev/vdc rw
34 33 0:25 /systemd/inaccessible/dir /home ro - tmpfs tmpfs rw
35 28 254:48 /hosts /etc/hosts rw - ext4 /dev/vdd rw
36 28 254:48 /volume /var/lib/data rw - ext4 /dev/vdd rw
37 28 254:16 / /a/b rw - xfs /dev/vdb rw
)";
  const auto kind_of = [](const std::string& point) {
    if (point == "/etc/hosts") return MountKind::file;
    return point == "/a/b" ? MountKind::out_of_reach : MountKind::directory;
  };
  const auto chosen = [&](const std::vector<std::string>& patterns) {
    std::vector<std::string> points;
    for (const ChosenMount& mount : choose_mounts(mountinfo, patterns, kind_of))
      points.push_back(mount.point + (mount.masked ? " masked" : ""));
    return points;
  };
  EXPECT_THAT(chosen({"*"}), ElementsAre("/", "/my data", "/var/lib/data"));
  EXPECT_THAT(chosen({"/m*", "/mnt/nfs"}), ElementsAre("/mnt/nfs", "/my data"));
  EXPECT_THAT(chosen({"/home", "/a/*"}), ElementsAre("/home masked", "/a/b"));
}

TEST(QueryAnswers, AreReadWhateverTheirSpacingAndLabels) {
  const QueryAnswer answer = parse_query_answer(R"({"data": {"result": [
      {"values" : [ [ 1.5 , "2" ], [3, "+Inf"], ["4", 5e1 ], [6, null] ],
       "metric": {"values": "a", "b": "\"values\":[[\\"}},
      {"values": []}]}})");
  ASSERT_EQ(answer.series.size(), 2U);
  const auto& [labels, samples] = answer.series[0];
  EXPECT_EQ(labels, (Labels{{"b", R"("values":[[\)"}, {"values", "a"}}));
  ASSERT_EQ(samples.size(), 4U);
  EXPECT_EQ(std::tuple(samples[0].time, samples[0].value, samples[2].value),
            std::tuple(1.5, 2, 50));
  EXPECT_TRUE(std::isnan(samples[1].value) && std::isnan(samples[3].value));
  for (const char* wrong :
       {R"([{"values": [[1, "2"])", R"([{"values": [[1]]}])", R"([{"values": [[1, "x"]]}])"})
    EXPECT_THROW(parse_query_answer(wrong), Error) << wrong;
}

}  // namespace
}  // namespace foreload
