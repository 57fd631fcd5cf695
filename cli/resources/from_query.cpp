#include <set>

#include "cli/resources/capacity_index.hpp"
#include "cli/resources/sources.hpp"
#include "collectors/query/inventory.hpp"
#include "core/runtime/parallel.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Of all live series together. They take 400 MB.
constexpr std::size_t max_steps_held = 50'000'000;

/// The largest and the newest sample of each series in the last day.
using LastDay = std::map<Labels, std::vector<Sample>>;

LastDay read_last_day(RemoteQuery query, Duration step, const Log& log) {
  query.range = std::min<Duration>(query.range, std::max<Duration>(3 * step, std::chrono::days(1)));
  LastDay found;
  stream_prometheus(query, step, log, [&](const QuerySeries& series) {
    std::vector<Sample>& kept = found[series.labels];
    for (const Sample& sample : series.samples) {
      if (std::isnan(sample.value)) continue;
      kept.resize(2, sample);
      if (std::abs(sample.value) > std::abs(kept.front().value)) kept.front() = sample;
      kept.back() = sample;
    }
  });
  return found;
}

std::optional<CapacityIndex> read_capacities(const QueryPair& pair, Duration step, const Log& log) {
  if (!pair.capacities) return std::nullopt;
  RemoteQuery query = pair.query;
  query.promql = *pair.capacities;
  LastDay series = read_last_day(query, step, log);
  std::erase_if(series, [](const auto& each) { return each.second.empty(); });
  if (series.empty()) throw Error("--capacity-query matched no series in the last day");
  double newest = -HUGE_VAL;
  for (const auto& each : series) newest = std::max(newest, each.second.back().time);
  std::map<Labels, double> capacities;
  for (const auto& [labels, samples] : series) {
    if (!has_ended(Seconds(newest - samples.back().time), step))
      capacities[QuerySeries{labels, {}}.signal().labels] = samples.back().value;
  }
  return CapacityIndex(capacities);
}

/// The first metric that the PromQL names, or else the PromQL itself.
std::string metric_in(std::string_view promql) {
  for (std::string_view rest = promql; !rest.empty();) {
    const std::string_view word = take_while(
        rest, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == ':'; });
    const bool is_function = trim(rest).starts_with('(');
    if (word.find_first_of("_:") != std::string_view::npos && !is_function)
      return std::string(word);
    if (is_one_of(word, {"by", "without", "on", "ignoring"})) take_until(rest, ')');
    if (word.empty()) rest.remove_prefix(1);
  }
  return shortened(promql, 60);
}

/// Arithmetic takes a series' name away, so what it measures is told from the query's words. That
/// is only safe while the query neither scales nor divides.
std::string field_of(std::string_view promql) {
  std::string metric = metric_in(promql);
  const bool is_rate = promql.find("rate(") != std::string_view::npos;
  std::string bare;
  for (std::string_view rest = promql; !rest.empty(); take_until(rest, '}'))
    bare += take_until(rest, '{');
  if (bare.find_first_of("*/") != std::string::npos) return is_rate ? "rate" : "value";
  if (!is_rate) return metric;
  return metric.find("_bytes") != std::string::npos ? "bytes/s" : "rate";
}

struct LiveSeries {
  Resource resource;
  PeakHistory::Builder builder;
};

/// Gives each live series its whole history, and returns how many others the query had.
std::size_t read_histories(const RemoteQuery& query, Duration spacing, const Log& log,
                           const LastDay& lately, const std::map<Labels, std::size_t>& places,
                           std::vector<LiveSeries>& live) {
  std::set<std::uint64_t> ended;
  stream_prometheus(query, spacing, log, [&](const QuerySeries& series) {
    if (const auto place = places.find(series.labels); place != places.end()) {
      for (const Sample& sample : series.samples) live[place->second].builder.add(sample);
    } else if (!lately.contains(series.labels)) {
      ended.insert(stable_hash(Signal{"", {}, series.labels}.selector()));
    }
  });
  return ended.size();
}

std::size_t place_of(const std::string& column, const LastDay& lately) {
  std::vector<SeriesName> names;
  names.reserve(lately.size());
  for (const auto& [labels, samples] : lately)
    names.push_back({printable(QuerySeries{labels, {}}.signal().selector())});
  return find_series(names, column, "--column");
}

/// Why a series with these samples in the last day is left out. Empty if it is not.
std::string_view reason_to_leave_out(std::span<const Sample> samples, const Timeline& timeline) {
  if (samples.empty()) return LeftOut::no_value;
  const Seconds silence(timeline.now - samples.back().time);
  return has_ended(silence, timeline.spacing) ? LeftOut::ended : "";
}

}  // namespace

void read_resources(const QueryPair& pair, const ResourceRequest& request) {
  using namespace std::chrono_literals;
  const RemoteQuery& query = pair.query;
  const auto step = std::chrono::round<Duration>(request.step.value_or(query.step.value_or(1h)));
  const Duration spacing = query.step.value_or(std::min<Duration>(step, 5min));
  std::optional<CapacityIndex> capacities = read_capacities(pair, spacing, request.log);
  const auto lately = read_last_day(query, spacing, request.log);
  if (lately.empty())
    throw Error("the query {} matched no series in the last day; for an earlier one, give --end",
                quote(query.promql));

  Timeline timeline{-HUGE_VAL, spacing, step, request.zone};
  for (const auto& [labels, samples] : lately) {
    if (!samples.empty()) timeline.now = std::max(timeline.now, samples.back().time);
  }
  const std::size_t chosen = pair.column ? place_of(*pair.column, lately) : 0;
  if (!pair.column &&
      lately.size() * static_cast<std::size_t>(query.range / step) > max_steps_held) {
    throw Error(
        "{} series of {} steps are over the limit of {} in all; narrow the query, or give a "
        "longer --step or a shorter --range",
        lately.size(), query.range / step, max_steps_held);
  }

  const std::string metric = metric_in(query.promql);
  const std::string field = field_of(query.promql);
  std::map<Labels, std::size_t> places;
  std::vector<LiveSeries> live;
  for (std::size_t index = 0; const auto& [labels, samples] : lately) {
    if (pair.column && index++ != chosen) continue;
    Trace trace{query.server.url.shown(), QuerySeries{labels, {}}.signal(), spacing, samples};
    const bool is_named = find_label(labels, "__name__").has_value();
    if (!is_named && pair.is_one_of_several) trace.signal.name = metric;
    if (!is_named) trace.field = field;
    if (const auto reason = reason_to_leave_out(samples, timeline); !reason.empty()) {
      request.left_out->add(reason, trace.name());
      continue;
    }
    try {
      Resource resource = request.describe(
          trace,
          capacities ? std::optional(capacities->capacity_for(trace.signal.labels)) : std::nullopt);
      resource.name.host = printable(find_label(labels, "instance").value_or(""));
      if (!is_named) resource.name.resource = metric;
      PeakHistory::Builder builder(timeline, request.measure_of(resource));
      places[labels] = live.size();
      live.push_back({std::move(resource), std::move(builder)});
    } catch (const Error& error) {
      request.left_out->add(fmt::format("cannot be planned ({})", error.what()), trace.name());
    }
  }
  if (live.empty()) return;

  RemoteQuery whole = query;
  whole.end = timeline.now;
  request.left_out->add_unnamed(LeftOut::ended,
                                read_histories(whole, spacing, request.log, lately, places, live));

  request.expect(live.size());
  in_parallel(live.size(), [&](std::size_t index) {
    auto& [resource, builder] = live[index];
    resource.history = std::move(builder).finish();
    request.take(std::move(resource));
  });
}

}  // namespace foreload
