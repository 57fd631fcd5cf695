#include "tests/fuzz/targets.hpp"

#include <minizip/zip.h>
#include <snappy.h>
#include <sys/mman.h>

#include <cstdlib>

#include "agent/jobs/job_table.hpp"
#include "agent/post_samples.hpp"
#include "cli/backtest/replay.hpp"
#include "cli/durations/durations.hpp"
#include "cli/forecast/forecast.hpp"
#include "cli/reader/elapsed.hpp"
#include "cli/reader/formats/formats.hpp"
#include "cli/reader/quantity.hpp"
#include "cli/reader/time_column.hpp"
#include "collectors/cgroup/parsers.hpp"
#include "collectors/cpu.hpp"
#include "collectors/devices/totals.hpp"
#include "collectors/filesystems.hpp"
#include "collectors/query/query_table.hpp"
#include "config/file.hpp"
#include "core/text/hours.hpp"
#include "core/text/strings.hpp"
#include "exporters/json.hpp"
#include "exporters/remote_read.hpp"
#include "exporters/routes.hpp"

namespace foreload {
namespace {

void require(bool holds) {
  if (!holds) std::abort();
}

/// Runs each attempt. A refusal must be fit to print.
void attempt(auto... attempts) {
  const auto run = [](auto action) {
    try {
      action();
    } catch (const Error& error) {
      require(is_utf8(error.what()));
    }
  };
  (run(attempts), ...);
}

void kernel_files(std::string_view text) {
  const auto devices = [&](auto parse) {
    std::vector<DeviceRow> rows;
    parse(text, rows);
    DeviceNames names;
    for (const DeviceRow& row : rows) names.insert(row.name);
    disks_in_total(names, {});
    interfaces_in_total(names, {});
  };
  const auto cpu = [&] {
    const auto use =
        cpu_use(parse_stat(text), parse_stat(text.substr(text.size() / 2)), Seconds(1));
    require(!use || (use->busy >= 0 && use->busy <= 1));
  };
  attempt(
      cpu, [&] { parse_meminfo(text); }, [&] { parse_pressure(text); },
      [&] { devices(parse_diskstats); }, [&] { devices(parse_net_dev); },
      [&] { parse_limit(text); }, [&] { parse_cpu_list(text); }, [&] { parse_cgroup_io(text); },
      [&] {
        choose_mounts(text, std::vector<std::string>{"*"},
                      [](auto&) { return MountKind::directory; });
      },
      [&] { parse_arcstats(text); });
}

void config(std::string_view text) {
  // These keys name files, and the fuzzer is not to go opening whatever it can spell.
  for (const auto* key : {"tls", "auth", "_file", "timezone"}) {
    if (to_utf8(text).find(key) != std::string::npos) return;
  }
  attempt([&] { parse_config(text, "f"); });
}

void cells(std::string_view text) {
  require(is_utf8(printable(text)));
  case_folded(text);
  if (const auto quantity = parse_quantity(text)) require(!std::isnan(quantity->value()));
  const auto time = [&](std::optional<TimeUnit> unit) {
    ReadOptions options;
    options.year = 2024;
    options.timezone = "Europe/Berlin";
    Remarks unheard;
    TimeColumn column(unit, options, unheard, [](const Stamp&) { return DateOrder::dmy; });
    require(std::isfinite(column.read(text).value_or(0)));
  };
  attempt([&] { time(std::nullopt); }, [&] { time(TimeUnit::excel); },
          [&] { time(TimeUnit::months); }, [&] { Address::parse(text); },
          [&] { (void)Horizon::parse(text).steps(Seconds(1)); }, [&] { checked_tracker(text); },
          [&] { checked_predictor(text); }, [&] { checked_batch_predictor(text); },
          [&] { checked_duration_predictor(text); },
          [&] { require(Url::parse(text).target.find_first_of(" \r\n") == std::string::npos); },
          [&] { Hours::parse(text); }, [&] { Shard::parse(text); },
          [&] { require(parse_elapsed(text).value_or(0) >= 0); });
}

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) {
    require(write(file_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  }
  [[nodiscard]] std::string path() const { return fmt::format("/proc/self/fd/{}", file_.get()); }

 private:
  Descriptor file_{memfd_create("input", 0)};
};

/// One format's parser, for readings and for runs, with no other ahead of it.
template <Parser (*parser_for)(Document&)>
void one_format(std::string_view bytes) {
  const MemoryFile file(bytes);
  const auto scan = [&](bool runs) {
    ReadOptions options;
    options.runs = runs;
    options.year = 2024;
    Document document(file.path(), options);
    const Parser parser = parser_for(document);
    if (!parser) return;
    const auto table = table_of(document, parser, Content::events);
    std::vector<std::size_t> all;
    for (const SeriesName& each : table->names()) {
      require(is_utf8(each.name) && is_utf8(each.alias));
      all.push_back(all.size());
    }
    table->scan(all, [](std::size_t, Sample sample) {
      require(std::isfinite(sample.time) && !std::isinf(sample.value));
    });
  };
  attempt([&] { scan(false); }, [&] { scan(true); });
}

/// Whatever is packed or in a code page.
void source(std::string_view bytes) {
  const MemoryFile file(bytes);
  attempt([&] { Document(file.path(), {}); });
}

/// The parts of a workbook, between NULs. They are packed here, so that their checksums are right.
void workbook(std::string_view parts) {
  const MemoryFile file("");
  zipFile zip = zipOpen(file.path().c_str(), APPEND_STATUS_CREATE);
  for (const char* const name : {"xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml",
                                 "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"}) {
    const std::string_view part = take_until(parts, '\0');
    zipOpenNewFileInZip(zip, name, nullptr, nullptr, 0, nullptr, 0, nullptr, 0, 0);
    if (!part.empty()) zipWriteInFileInZip(zip, part.data(), static_cast<unsigned>(part.size()));
  }
  zipClose(zip, nullptr);
  attempt([&] { Input(file.path(), {}).list_series(); });
}

void trace(std::string_view bytes) {
  const MemoryFile file(bytes);
  ReadOptions options;
  options.column = "1";
  const std::string path = file.path();
  const auto check = [](std::string_view csv) {
    require(csv.find("inf") == std::string_view::npos);
  };
  attempt(
      [&] {
        Input input(path, options);
        replay(input, {"ema", "tar", Horizon::parse("2"), 0.9}, check);
      },
      [&] {
        Grid grid = Grid::of(Input(path, options).load(), std::nullopt, options.log);
        grid.names = {"value"};
        GridForecast(grid, {"auto", Horizon::parse("2")}).write_csv(check);
      },
      [&] {
        ReadOptions of_runs;
        of_runs.runs = true;
        write_durations(Input(path, of_runs).load_runs(), Zone("UTC"), "auto", 0.9, check);
      });
}

void query_answer(std::string_view json) {
  attempt([&] {
    require(is_utf8(reason_in(json)));
    for (const QuerySeries& series : parse_query_answer(json).series)
      require(is_utf8(series.signal().selector()) &&
              exported_labels(series.labels).size() == series.labels.size());
  });
}

/// Signals whose labels are short, long and beyond ASCII, for the matchers to be run on.
Snapshot snapshot_with_curves() {
  LongForecast ahead;
  ahead.has_bounds = true;
  ahead.steps = 12;
  ahead.curves = {std::make_shared<const Curve>(ahead.steps)};
  Snapshot snapshot;
  for (const std::string& place :
       {std::string("/"), std::string(200, 'a'), std::string("/données")}) {
    SignalState& state = snapshot.signals.emplace_back();
    state.signal = make_signal("filesystem_used", Unit::bytes, {{"mountpoint", place}});
    state.spec = std::make_shared<const SignalSpec>();
    state.long_forecast = std::make_shared<const LongForecast>(ahead);
  }
  return snapshot;
}

/// As it comes, and packed, so that the fuzzer need not learn snappy to reach the decoder.
void read_request(std::string_view bytes) {
  std::string packed;
  snappy::Compress(bytes.data(), bytes.size(), &packed);
  static const Snapshot snapshot = snapshot_with_curves();
  const auto read = [](std::string_view body) {
    const std::string answer = *remote_read(body, snapshot, {}, "web1").body;
    require(snappy::IsValidCompressedBuffer(answer.data(), answer.size()));
  };
  attempt([&] { read(bytes); }, [&] { read(packed); });
}

/// The lines are a request's target, its Authorization and Accept-Encoding headers, and its body.
void request(std::string_view text) {
  static const auto posts = std::make_shared<PostQueue>();
  posts->configure(2, {});
  Store nowhere({}, {}, {});
  JobModels models;
  models.zone = std::make_shared<const Zone>("UTC");
  JobTable::Published published(std::make_shared<JobStates>());
  JobTable jobs(nowhere, published, models);
  Routes routes(std::bind_front(post_samples, std::ref(*posts)),
                [&](const Request& request, Instant) {
                  jobs.take(RunReport::parse(request.body, 0));
                  return respond_text(200, render_jobs(*published.get(), {}));
                });
  Request request{.target = take_until(text, '\n')};
  (void)Credentials{"token", "user", "password"}.match(take_until(text, '\n'));
  request.accept_encoding = take_until(text, '\n');
  request.body = text;
  if (!text.empty()) request.method = "POST";
  const auto at_once = routes.answer_at_once(request, {}, {});
  require((at_once ? *at_once : routes.render(request, {}, {})).body != nullptr);
  PostedCollector(posts).read(PostQueue::max_silence);
}

}  // namespace

std::span<const FuzzTarget> fuzz_targets() {
  static constexpr auto targets = std::to_array<FuzzTarget>({
      {"cells", cells},
      {"config", config},
      {"kernel_files", kernel_files},
      {"query_answer", query_answer},
      {"read_request", read_request},
      {"request", request},
      {"source", source},
      {"trace", trace},
      {"workbook", workbook},
      {"airflow", one_format<airflow_parser>},
      {"cloudwatch", one_format<cloudwatch_parser>},
      {"datadog", one_format<datadog_parser>},
      {"dstat_csv", one_format<dstat_csv_parser>},
      {"dstat_screen", one_format<dstat_screen_parser>},
      {"github", one_format<github_parser>},
      {"graphite", one_format<graphite_parser>},
      {"influxdb_flux", one_format<influxdb_flux_parser>},
      {"influxdb_line", one_format<influxdb_line_parser>},
      {"influxdb_query", one_format<influxdb_query_parser>},
      {"iostat", one_format<iostat_parser>},
      {"jmeter", one_format<jmeter_parser>},
      {"k6", one_format<k6_parser>},
      {"nmon", one_format<nmon_parser>},
      {"perfmon", one_format<perfmon_parser>},
      {"pidstat", one_format<pidstat_parser>},
      {"repeated_table", one_format<repeated_table_parser>},
      {"rrdtool", one_format<rrdtool_parser>},
      {"sacct", one_format<sacct_parser>},
      {"sadf", one_format<sadf_parser>},
      {"sadf_json", one_format<sadf_json_parser>},
      {"sar", one_format<sar_parser>},
      {"vmstat", one_format<vmstat_parser>},
      {"zabbix", one_format<zabbix_parser>},
  });
  return targets;
}

}  // namespace foreload
