#include "cli/commands/resource_options.hpp"

#include <fmt/format.h>

#include "cli/commands/forecast_options.hpp"
#include "cli/commands/remote_options.hpp"
#include "collectors/query/matchers.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {
namespace {

void check_capacity_queries(const Arguments& arguments, bool has_limit) {
  if (has_limit || !arguments.has("--query"))
    throw UsageError("--capacity-query goes with --query, in place of --capacity or --floor");
  if (arguments.all("--capacity-query").size() != arguments.all("--query").size())
    throw UsageError("give one --capacity-query for each --query, in the same order");
  if (arguments.has("--column"))
    throw UsageError("with --capacity-query, narrow --query in place of giving --column");
}

}  // namespace

std::vector<Option> with_resource_options(std::vector<Option> options, const char* query_help) {
  options.insert(
      options.begin(),
      {{"--horizon", "H", "How far ahead: a duration, or a number of steps (default 30d)"},
       {"--selector", "'{NAME=\"VALUE\"}'", "Find only the series that have these labels"},
       {"--capacity", "VALUE", "Each series' capacity, such as 500GiB, 1Gbit or 80%"},
       {"--capacity-query", "PROMQL",
        "Or its own: this query's series with its labels; one for each --query", true},
       {"--discover", "", "Report what is found beside the series of --query"},
       kind_option()});
  options.insert(options.end(),
                 {{"--predictor", "SPEC", "Such as auto or sarima (default auto)"},
                  level_option(),
                  {"--json", "", "Print JSON (default: a table in a terminal, and CSV if piped)"}});
  options = with_input_options(
      "A file of times and values, or - for standard input; every series is used",
      std::move(options));
  reword(options, "--query", query_help).repeats = true;
  reword(options, "--range", "How far back (default 4w)");
  reword(options, "--query-step", "Time between points (default 5m; without --query, --step)");
  return options;
}

double parse_share(const std::string& text) {
  const auto quantity = parse_quantity(text);
  double share = NAN;
  if (quantity && quantity->dimension == Dimension::percent) share = quantity->value() / 100;
  if (quantity && quantity->dimension == Dimension::none) share = quantity->value();
  if (!(share > 0 && share <= 1))
    throw Error("{} is not a share like 85% or 0.85, of at most 100%", quote(text));
  return share;
}

ResourceSource::ResourceSource(const Arguments& arguments, const Horizon& horizon, bool needs_limit)
    : request{.limit = limit_of(arguments),
              .share = {},
              .kind = arguments.parse("--kind", parse_kind),
              .step = arguments.parse("--step", parse_duration),
              .horizon = horizon,
              .zone = std::make_shared<const Zone>(arguments.text("--timezone")),
              .log = without_repeats(standard_error_log()),
              .left_out = &left_out},
      options_(read_options(arguments)),
      file_(arguments.text("INPUT")),
      server_(remote_server(arguments, std::chrono::weeks(4))),
      matchers_(arguments.parse("--selector", parse_matchers).value_or("")) {
  const std::vector<std::string> queries = arguments.all("--query");
  const std::vector<std::string> capacities = arguments.all("--capacity-query");
  if (server_.has_value() == file_.has_value())
    throw UsageError("give --prometheus URL, or else a file{}; see --help",
                     needs_limit ? " with --capacity or --floor" : "");
  discovers_ = server_ && (queries.empty() || arguments.has("--discover"));
  if (!discovers_ && (arguments.has("--selector") || arguments.has("--discover")))
    throw UsageError(
        "--selector and --discover are for what is found in --prometheus URL; with --query, give "
        "--discover too");

  // Where each series has its own capacity, a percentage can only be a share of that.
  std::optional<WrittenLimit>& limit = request.limit;
  const bool has_own_capacities = !capacities.empty() || (server_ && queries.empty());
  if (needs_limit && has_own_capacities && limit && limit->dimension == Dimension::percent &&
      !limit->limit.is_floor) {
    request.share = arguments.parse("--capacity", parse_share);
    limit.reset();
  }
  if (!capacities.empty()) check_capacity_queries(arguments, limit.has_value());
  if (server_ && queries.empty() && (limit || options_.column || request.kind))
    throw UsageError("--capacity, --floor, --kind and --column need --query PROMQL");
  if (needs_limit && server_ && !limit && !has_own_capacities)
    throw UsageError("say where it runs out, with --capacity, --floor or --capacity-query");
  needs_sizes_in_file_ = needs_limit && !limit;

  for (std::size_t i = 0; server_ && i < queries.size(); ++i) {
    queries_.push_back({*server_, capacities.empty() ? std::nullopt : std::optional(capacities[i]),
                        options_.column, queries.size() > 1 || discovers_});
    queries_.back().query.promql = queries[i];
  }
}

SteppedRange ResourceSource::fleet_range() const {
  const RemoteQuery server = server_.value_or(RemoteQuery{});
  const Seconds step = request.step.value_or(server.step.value_or(std::chrono::hours(1)));
  if (step < std::chrono::seconds(1) || server.range / step > Timeline::max_steps)
    throw UsageError("give a --step of at least 1s, of which --range has at most {}",
                     Timeline::max_steps);
  return {server.server, std::floor(server.end.value_or(unix_now())), server.range,
          std::chrono::round<std::chrono::seconds>(step), request.log};
}

std::string ResourceSource::name() const {
  return server_ ? server_->server.url.shown() : file_.value_or("");
}

std::vector<Trace> ResourceSource::load_file(const std::string& file) const {
  std::vector<Trace> traces = Input(file, options_).load();
  if (!needs_sizes_in_file_) return traces;
  const std::size_t others =
      std::erase_if(traces, [](const Trace& trace) { return std::isnan(trace.capacity); });
  if (traces.empty())
    throw UsageError("say where it runs out, with --capacity 500GiB or --floor 0");
  if (others > 0) {
    request.log(Severity::info, fmt::format("planning the {} that can fill a size given in the "
                                            "file; for the other {}, give --column and --capacity",
                                            counted(traces.size(), "series"), others));
  }
  return traces;
}

void ResourceSource::read_given() {
  if (file_) read_resources(load_file(*file_), request);
  for (const QueryPair& pair : queries_) read_resources(pair, request);
}

Error ResourceSource::nothing_found(std::string_view sought) const {
  const std::string reasons = fmt::format("{}", fmt::join(left_out.sentences(), " "));
  if (!discovers_) return Error("no series can be used. {}", reasons);
  return Error("{} has no {} in the last day{}; give --query, or an earlier --end{}{}", name(),
               sought, matchers_.empty() ? "" : " that --selector matches",
               reasons.empty() ? "" : ". ", reasons);
}

}  // namespace foreload
