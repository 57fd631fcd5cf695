#include <fmt/format.h>

#include "cli/anomalies/report.hpp"
#include "cli/anomalies/sources.hpp"
#include "cli/commands/progress_line.hpp"
#include "cli/commands/remote_options.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/shared_options.hpp"
#include "collectors/query/matchers.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {
namespace {

/// The detector looks back three weeks from the start of the day that is listed.
constexpr std::chrono::days anomalies_range{22};

void check_anomaly_flags(const Arguments& arguments, bool discovers) {
  if (arguments.has("--prometheus") == arguments.has("INPUT"))
    throw UsageError("give --prometheus URL, or else a file; see --help");
  if (arguments.has("--selector") && !discovers)
    throw UsageError("--selector is for what is found in --prometheus URL, without --query");
  for (const char* const flag : {"--scores", "--column", "--step", "--query-step"}) {
    if (discovers && arguments.has(flag))
      throw UsageError("{} needs a file or --query PROMQL", flag);
  }
  for (const char* const flag : {"--html", "--json", "--by"}) {
    if (arguments.has("--scores") && arguments.has(flag))
      throw UsageError("give --scores or {}, not both", flag);
  }
}

std::vector<Trace> load_traces(const Arguments& arguments, std::optional<RemoteQuery> server) {
  const ReadOptions options = read_options(arguments);
  if (server) {
    if (!server->step && !options.step) server->step = slot_length;
    return Input(*server, options).load();
  }
  std::vector<Trace> traces = Input(arguments.text("INPUT").value_or(""), options).load();
  for (Trace& trace : traces) {
    if (options.step) trace.samples = means_over(trace.samples, *options.step);
  }
  return traces;
}

void run_anomalies(const Arguments& arguments) {
  const ReportFile report(arguments);
  const bool discovers = arguments.has("--prometheus") && !arguments.has("--query");
  check_anomaly_flags(arguments, discovers);
  auto server = remote_server(arguments, anomalies_range);
  const auto by = arguments.parse("--by", checked_label_name);
  auto since = arguments.parse("--since", parse_duration);
  if (server && !since && !arguments.has("--scores")) since = std::chrono::days(1);
  if (server && since && !arguments.has("--range")) server->range += *since - std::chrono::days(1);
  const Zone zone(arguments.text("--timezone"));
  const Log log = without_repeats(standard_error_log());

  const std::vector<Trace> traces =
      discovers ? std::vector<Trace>() : load_traces(arguments, server);
  double end = server ? server->end.value_or(unix_now()) : -HUGE_VAL;
  for (const Trace& trace : traces) end = std::max(end, trace.samples.back().time);
  const double from = since ? end - Seconds(*since).count() : -HUGE_VAL;
  if (arguments.has("--scores")) return write_scores(traces, from, zone, print);

  IncidentReview review(zone, from, arguments.has("--html"));
  LeftOut left_out;
  {
    ProgressLine progress("Reading and judging");
    const ReviewRequest request{review,
                                by,
                                left_out,
                                log,
                                [&](std::size_t count) { progress.expect(count); },
                                [&] { progress.advance(1); }};
    if (server && discovers) {
      review_fleet(*server, arguments.parse("--selector", parse_matchers).value_or(""), request);
    } else {
      review_traces(traces, end, request);
    }
  }
  if (review.series_judged() == 0)
    throw Error("no series can be judged. {}", fmt::join(left_out.sentences(), " "));
  review.finish();

  const std::string source = server ? server->server.url.shown() : traces.front().file;
  report.write([&] { return incidents_html(review, source, left_out.sentences()); });
  for (const std::string& sentence : left_out.sentences()) log(Severity::info, sentence);
  if (const auto width = terminal_width(); width && !arguments.has("--json"))
    return print(incidents_text(review, *width));
  log(Severity::info, summary_of(review));
  write_records(review, arguments.has("--json"), print);
}

}  // namespace

Command anomalies_command() {
  std::vector<Option> options = with_input_options(
      "A file of times and values, or - for standard input; every series is used",
      {{"--since", "DURATION",
        "List only so far back from the end (default: all of a file; 24h of a server)"},
       {"--by", "LABEL",
        "Say whether the other hosts with the same value of this label did the same"},
       {"--selector", "'{NAME=\"VALUE\"}'", "Find only the series that have these labels"},
       {"--step", "DURATION",
        "Judge the means over this (default: each sample of a file; 5m for a query)"},
       {"--scores", "", "Print each sample with its band and its score instead"},
       {"--json", "", "Print JSON (default: a table in a terminal, and CSV if piped)"},
       ReportFile::option()});
  reword(options, "--query",
         "What to read (default: node_exporter's CPU, memory, network, disks and conntrack)");
  reword(options, "--range", "How far back to learn from (default: three weeks before --since)");
  reword(options, "--query-step", "Time between points (default 5m)");
  return {
      .name = "anomalies",
      .summary = "List the times at which load was unusual for the hour and the day of the week",
      .example =
          "foreload anomalies --prometheus http://localhost:9090 --by job --html incidents.html",
      .options = std::move(options),
      .run = run_anomalies};
}

}  // namespace foreload
