#include "config/file.hpp"
#include "config/resolve.hpp"
#include "core/runtime/read_file.hpp"
#include "core/text/strings.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

using namespace std::literals;

std::string refusal(std::string_view text) {
  return error_of([&] { parse_config(text, "f.toml"); });
}

SignalSpec spec_in(const Config& config, const std::string& name, Duration step = 1s,
                   Labels labels = {}) {
  return resolve_spec(config, {name, Unit::value, std::move(labels)}, {{}, step});
}

TEST(Config, ReadsEveryKey) {
  const Config config = parse_config(R"(
    listen = "[::1]:9"
    interval = "5s"
    procfs = "/host/proc"
    sysfs = "/host/sys"
    state_dir = "/var/lib/foreload"
    trackers = ["sma:n=10"]
    predictors = ["hold", "tar:gamma=damped"]
    horizons = ["1m", 3, "14s"]
    level = 0.8
    cpu_steal = true
    devices = { disks = ["sd?"], interfaces = ["eth*"], limit = 3 }
    capacity.net_transmit = 125e6
  )",
                                     "f.toml");
  EXPECT_EQ(config.listen, (Address{"::1", 9}));
  EXPECT_EQ(spec_in(config, "cpu", 5s).online,
            (Models{{"sma:n=10"}, {"hold", "tar:gamma=damped"}, {3, 12}, 0.8}));
  EXPECT_EQ(config.procfs, "/host/proc");
  EXPECT_EQ(config.sysfs, "/host/sys");
  EXPECT_EQ(config.state_dir, "/var/lib/foreload");
  EXPECT_TRUE(config.cpu_steal);
  EXPECT_THAT(config.disks, ElementsAre("sd?"));
  EXPECT_THAT(config.interfaces, ElementsAre("eth*"));
  EXPECT_EQ(config.device_limit, 3);
  EXPECT_EQ(config.capacities.at("net_transmit"), 125e6);
}

TEST(Config, ReadsWhatTheLoadIsMadeOf) {
  const Config config = parse_config(R"(
    agent_check = ":19181"
    posted_limit = 5
    dispatch = { signals = ["cgroup_cpu:web", "queue"], neutral_weight = 70, busy = 0.5, overloaded = 0.8, shed_from = 0.6, most_shed = 0.3 }
    cgroups.web = "system.slice/nginx.service"
    processes.php = "php-fpm*"
    capacity = { queue = 200, "process_memory:php" = 4e9 }
  )",
                                     "f.toml");
  EXPECT_EQ(config.agent_check, (Address{"0.0.0.0", 19181}));
  EXPECT_EQ(config.posted_limit, 5);
  EXPECT_EQ(config.policy, (PolicySettings{70, 0.5, 0.8, 0.6, 0.3}));
  EXPECT_THAT(config.load_signals, ElementsAre("cgroup_cpu:web", "queue"));
  EXPECT_EQ(config.cgroups.at("web"), "system.slice/nginx.service");
  EXPECT_EQ(config.processes.at("php"), "php-fpm*");
}

TEST(Config, RefusesALoadThatCouldNeverBeKnown) {
  const auto choosing = [](std::string_view id) {
    return refusal(fmt::format("dispatch.signals = ['{}']", id));
  };
  EXPECT_THAT(choosing("memroy"), HasSubstr(R"(did you mean "memory"?)"));
  EXPECT_THAT(choosing("disk_read"), HasSubstr("give one in [capacity]"));
  EXPECT_THAT(choosing("cgroup_cpu"), HasSubstr("say which one"));
  EXPECT_THAT(choosing("process_cpu:php"), HasSubstr("not a name in [processes]"));
  EXPECT_THAT(choosing("disk_busy:sda"), HasSubstr("no pattern in [devices]"));
  EXPECT_THAT(refusal("[dispatch]\nbusy = 0.99"), HasSubstr("f.toml:1: dispatch: busy is 0.99"));
}

TEST(Config, TheAnnotatedFileShowsTheDefaults) {
  const std::string annotated = read_file(FORELOAD_SOURCE "/config/foreload.toml", 1 << 20);
  std::string uncommented;
  for (std::string_view rest = annotated; !rest.empty();) {
    const std::string_view line = take_until(rest, '\n');
    uncommented.append(
        line.substr(line.size() > 1 && line[0] == '#' && is_letter(line[1]) ? 1 : 0)) += '\n';
  }
  EXPECT_THAT(uncommented, HasSubstr("\nlisten = "));
  EXPECT_TRUE(parse_config(uncommented, "foreload.toml") == Config{});
}

TEST(Config, ErrorsNameTheFileTheLineAndTheRemedy) {
  EXPECT_EQ(refusal("\nhorizonz = []"),
            R"(f.toml:2: unknown key "horizonz"; did you mean "horizons"?)");
  EXPECT_EQ(refusal("[devices]\ndisk = []"),
            R"(f.toml:2: unknown key "disk" in [devices]; did you mean "disks"?)");
  EXPECT_EQ(refusal("interval = 1"),
            "f.toml:1: interval: found a whole number; write text in quotes");
  EXPECT_EQ(refusal("trackers = 'ema'"),
            "f.toml:1: trackers: found text; write a list in [brackets]");
  EXPECT_EQ(refusal("[devices]\nlimit = 0"),
            "f.toml:2: devices.limit: 0 is out of range; choose from 1 to 4096");
  EXPECT_EQ(refusal("predictors = [\n'tar',\n'lineal']"),
            R"(f.toml:3: predictors: unknown predictor "lineal"; did you mean "linear"?)");
  EXPECT_THAT(refusal("\n\ninterval = 1s"), HasSubstr("f.toml:3: not valid TOML"));
  EXPECT_THAT(refusal("interval = '2h'"), HasSubstr("from 10ms to 1m"));
  EXPECT_THAT(refusal("level = 90"), HasSubstr("0.9 for 90%"));
  EXPECT_THAT(refusal("level = nan"), HasSubstr("out of range"));
  EXPECT_THAT(refusal("trackers = []"), HasSubstr("give from 1 to 16"));
  EXPECT_THAT(refusal("trackers = ['ema', 'ema']"), HasSubstr("listed twice"));
  EXPECT_THAT(refusal("horizons = ['121d']"), HasSubstr("f.toml:1: horizons: a horizon of 121d"));
}

TEST(Config, GivesEachHorizonToTheModelsThatCanSeeIt) {
  const Config config = parse_config("horizons = ['7d', '10s', '2m', '59m59.9s', '1h']", "f");
  EXPECT_THAT(spec_in(config, "cpu").online.horizons, ElementsAre(10, 120));
  EXPECT_THAT(spec_in(config, "cpu", 30s).online.horizons, ElementsAre(4));
  EXPECT_THAT(spec_in(config, "cpu").batch.horizons, ElementsAre(12, 2016));
  EXPECT_THAT(spec_in(parse_config("horizons = ['1d']", "f"), "cpu").online.horizons,
              ElementsAre(10));
}

TEST(Config, GivesASignalItsOwnModelsAndTheLaterTableWins) {
  const Config config = parse_config(R"(
    prometheus.url = "http://p.example/"
    queries.requests = "up"
    [signals.queue_length]
    trackers = ["none"]
    level = 0.5
    [signals."*_length"]
    level = 0.8
    horizons = ["1m", "1h"]
    batch_predictors = ["es"]
    [signals."filesystem_used:/v*"]
    predictors = ["hold"]
    [signals.requests]
    horizons = [5]
  )",
                                     "f");
  const SignalSpec queue = spec_in(config, "queue_length");
  EXPECT_EQ(queue.online, (Models{{"none"}, {"auto", "tar", "linear"}, {60}, 0.8}));
  EXPECT_EQ(queue.batch, (Models{{}, {"es"}, {12}, 0.8}));
  EXPECT_EQ(spec_in(config, "cpu"), spec_in({}, "cpu"));
  const auto predictors_on = [&](const char* point) {
    return spec_in(config, "filesystem_used", 30s, {{"mountpoint", point}})
        .online.predictors.size();
  };
  EXPECT_EQ(std::pair(predictors_on("/var/log"), predictors_on("/")), std::pair(1UL, 3UL));
  EXPECT_THAT(spec_in(config, "requests", 1min).online.horizons, ElementsAre(5));

  EXPECT_EQ(refusal("[signals.a]\ntracker = ['none']"),
            R"(f.toml:2: unknown key "tracker" in [signals.a]; did you mean "trackers"?)");
  EXPECT_THAT(refusal("[signals.a]\nhorizons = ['121d']"),
              HasSubstr("f.toml:2: signals.a.horizons: a horizon of 121d is too far"));
  EXPECT_THAT(refusal("signals.a.horizons = [40000]"), HasSubstr("write it as a duration"));
  EXPECT_THAT(refusal("signals = ['cpu']"), HasSubstr("write a table"));
}

TEST(Config, ReadsProbesAndQueriesInShortAndInFull) {
  const Config config = parse_config(R"(
    probes.a = "https://a.example/"
    probes.b = { url = "http://b.example/big", interval = "5m", timeout = "1m", max_bytes = 9 }
    prometheus = { url = "http://p.example/prefix", tenant = "t", shard = "1/3" }
    queries.short = "up"
    queries.full = { query = "up", unit = "ratio", step = "15s", backfill = "1d", limit = 7 }
    capacity."probe_latency:a" = 0.5
  )",
                                     "f");
  EXPECT_TRUE(config.probes.at("a").target.url.secure);
  const ProbeSettings& b = config.probes.at("b");
  EXPECT_EQ(std::tuple(b.interval, b.target.timeout, b.max_bytes), std::tuple(5min, 1min, 9));
  EXPECT_EQ(config.shard, (Shard{1, 3}));
  EXPECT_EQ(config.queries.at("full"), (QuerySettings{"up", Unit::ratio, 15s, 24h, 7}));

  EXPECT_THAT(refusal("probes.a = 'a.example'"),
              HasSubstr("f.toml:1: probes.a: the URL must start"));
  EXPECT_THAT(refusal("probes.a.interval = '1m'"), HasSubstr("give its url"));
  EXPECT_THAT(refusal("queries.a = 'up'"), HasSubstr("url in [prometheus]"));
  EXPECT_THAT(refusal("queries.cpu = 'up'"), HasSubstr("agent's own signals"));
  EXPECT_THAT(refusal("batch_predictors = ['tar']"), HasSubstr("unknown predictor"));
  EXPECT_THAT(refusal("timezone = 'Mars/Olympus'"), HasSubstr("Europe/Berlin"));
}

TEST(Config, ReadsWhatWindowsEditorsSave) {
  EXPECT_EQ(parse_config("\xEF\xBB\xBFlevel = 0.8\r\n", "").level(), 0.8);
  EXPECT_EQ(parse_config("# caf\xE9\nlevel = 0.8", "").level(), 0.8);
  std::string utf16 = "\xFF\xFE";
  for (const char c : "level = 0.8\r\n"sv) utf16.append({c, '\0'});
  EXPECT_EQ(parse_config(utf16, "").level(), 0.8);
}

TEST(Config, RefusesWhatIsNoConfigFile) {
  EXPECT_THAT(error_of([] { load_config("/no/such.toml"); }),
              HasSubstr("/no/such.toml: No such file"));
  EXPECT_THAT(error_of([] { load_config("/"); }), HasSubstr("Is a directory"));
  EXPECT_THAT(error_of([] { load_config("/dev/zero"); }), HasSubstr("over the limit"));
}

TEST(Config, SaysWhetherASignalIsALevelOrALoad) {
  const Config config = parse_config(R"(
    prometheus.url = "http://localhost:9090"
    queries.node_cpu.resource = "cpu"
    signals."requests_*".kind = "load"
    signals.cpu.kind = "level"
    signals.'requests_in{tier="db"}'.kind = "level"
  )",
                                     "f.toml");
  for (const auto* const load : {"node_cpu", "requests_in", "net_receive"})
    EXPECT_EQ(spec_in(config, load).descriptor.kind, SignalKind::load) << load;
  for (const auto* const level : {"cpu", "queue", "memory"})
    EXPECT_EQ(spec_in(config, level).descriptor.kind, SignalKind::level) << level;
  EXPECT_EQ(spec_in(config, "requests_in", 1s, {{"tier", "db"}}).descriptor.kind,
            SignalKind::level);
  EXPECT_THAT(refusal("signals.cpu.kind = 'lode'"), HasSubstr(R"(choose "level" or "load")"));
}

}  // namespace
}  // namespace foreload
