#include "cli/commands/forecast_options.hpp"
#include "cli/commands/progress_line.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/resource_options.hpp"
#include "cli/size/fleet.hpp"
#include "cli/size/report.hpp"
#include "collectors/query/matchers.hpp"

namespace foreload {
namespace {

std::size_t parse_hosts_lost(const std::string& text) {
  const auto count = to_number<std::uint16_t>(text);
  if (!count) throw Error("{} is not a number of hosts like 1", quote(text));
  return *count;
}

double parse_traffic(std::string_view text) {
  const auto times = to_number<double>(text.substr(0, text.size() - (text.ends_with('x') ? 1 : 0)));
  if (!times || !(*times > 0 && *times <= 1000))
    throw Error("{} is not a multiple like 2.5, of at most 1000", quote(text));
  return *times;
}

SizeReview review_of(const Arguments& arguments, ResourceSource& source,
                     const SizeOptions& options) {
  const auto by = arguments.parse("--by", checked_label_name);
  const auto requests = arguments.text("--requests");
  if (!source.discovers() && (by || requests))
    throw UsageError(
        "--by and --requests are for the hosts that are found in --prometheus URL, without "
        "--query");
  if (options.lose > 0 && !by) throw UsageError("--lose is for tiers; name their label with --by");

  SizeReview review{.options = options,
                    .has_tiers = by.has_value(),
                    .has_requests = requests.has_value(),
                    .source = source.name()};
  ProgressLine progress("Reading and forecasting");
  std::mutex mutex;
  ResourceRequest& reading = source.request;
  reading.default_kind = SignalKind::load;
  reading.load_window = reading.step.value_or(slot_length);
  reading.expect = [&](std::size_t count) { progress.expect(count); };
  reading.advance = [&] { progress.advance(1); };
  reading.take = [&](Resource resource) {
    const Hosts capacity(
        {resource.limit && !resource.limit->is_floor ? resource.limit->value : NAN});
    SizeReview::Group group{.name = resource.name.series, .is_found = false};
    group.resources.push_back(
        Sizing::of(std::move(resource), capacity, options.target.value_or(1), options));
    progress.advance(1);
    const std::scoped_lock lock(mutex);
    review.groups.push_back(std::move(group));
  };
  source.read_given();
  std::ranges::sort(review.groups, {}, &SizeReview::Group::name);
  if (source.discovers())
    size_fleet({source.fleet_range(), source.matchers(), by, requests, reading.step.has_value()},
               reading, review);
  if (review.groups.empty())
    throw source.nothing_found("CPU, memory or network from node_exporter");
  review.left_out = source.left_out.sentences();
  return review;
}

void run_size(const Arguments& arguments) {
  const ReportFile report(arguments);
  const SizeOptions options{forecast_options(arguments, "30d"),
                            arguments.parse("--target", parse_share),
                            arguments.parse("--lose", parse_hosts_lost).value_or(0),
                            arguments.parse("--traffic", parse_traffic).value_or(1)};
  ResourceSource source(arguments, options.forecast.horizon, false);
  const SizeReview review = review_of(arguments, source, options);
  const Zone& zone = *source.request.zone;
  const SizeFindings findings(review, zone);
  report.write([&] { return size_html(review, findings, zone); });
  if (const auto width = terminal_width(); width && !arguments.has("--json"))
    return print(size_text(review, findings, *width));

  constexpr std::size_t max_told = 20;
  for (const auto* sentences : {&findings.verdicts, &review.too_large, &findings.cautions,
                                &review.left_out, &findings.assumptions}) {
    for (const std::string& sentence :
         std::span(*sentences).first(std::min(max_told, sentences->size())))
      source.request.log(sentences == &findings.cautions ? Severity::warning : Severity::info,
                         sentence);
  }
  write_records(review, arguments.has("--json"), print);
}

}  // namespace

Command size_command() {
  return {
      .name = "size",
      .summary =
          "Say how many hosts each tier needs and how much traffic it can take, or size any series",
      .example =
          "foreload size --prometheus http://localhost:9090 --by job --lose 1 --html review.html",
      .options = with_resource_options(
          {{"--by", "LABEL", "Size each tier, as this label tells them apart (default: each host)"},
           {"--target", "SHARE",
            "How much of a capacity the peak may use (default 100%; 80% for what is found)"},
           {"--lose", "N", "Keep the target with each tier's N largest hosts gone"},
           {"--traffic", "X", "Size for X times the traffic"},
           {"--requests", "PROMQL",
            "The request rate, by the --by label or in all; only what follows it grows with "
            "traffic"},
           {"--step", "DURATION",
            "A load's peak is that of its means over this (default 5m, or the file's own step)"},
           ReportFile::option()},
          "What to read; may be repeated (default: node_exporter's CPU, memory and network)"),
      .run = run_size,
  };
}

}  // namespace foreload
