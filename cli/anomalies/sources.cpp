#include "cli/anomalies/sources.hpp"

#include "cli/resources/fleet_means.hpp"
#include "cli/resources/sources.hpp"
#include "core/runtime/parallel.hpp"

namespace foreload {
namespace {

/// As a share of its capacity, no smaller change in a host's memory or connections is unusual.
constexpr double least_share_of_capacity = 0.05;

void add_to_review(const WatchedSeries& series, double end, const ReviewRequest& request) {
  const Seconds silence(series.samples.empty() ? 0 : end - series.samples.back().time);
  if (!request.review.add(series,
                          silence > std::max<Seconds>(std::chrono::minutes(30), 3 * series.step)))
    request.left_out.add(
        fmt::format("has under {} hours of history, or under {} samples",
                    AnomalyDetector::warm_up_hours, AnomalyDetector::warm_up_hours + 3),
        series.name.title);
  request.advance();
}

std::optional<std::string> group_of(const Labels& labels, const ReviewRequest& request) {
  const auto value = request.by ? find_label(labels, *request.by) : std::nullopt;
  return value ? std::optional<std::string>(*value) : std::nullopt;
}

void check_label(const std::set<std::string>& known, const ReviewRequest& request) {
  if (!request.by || known.contains(*request.by)) return;
  if (known.empty()) throw Error("--by: these series have no labels");
  throw Error("--by: no series has the label {}; {}", quote(*request.by),
              suggest(*request.by, std::vector<std::string_view>(known.begin(), known.end())));
}

/// That of its first samples, so that a later sample changes no earlier score. A trace that began
/// at another pace has the step of the whole.
Seconds step_of(const Trace& trace) {
  const Seconds first =
      spacing_of(std::span(trace.samples)
                     .first(std::min(trace.samples.size(), AnomalyDetector::warm_up_hours)))
          .value_or(trace.step);
  return first > trace.step / 3 && first < 3 * trace.step ? first : trace.step;
}

}  // namespace

void review_traces(std::span<const Trace> traces, double end, const ReviewRequest& request) {
  std::set<std::string> labels;
  for (const Trace& trace : traces) {
    for (const auto& label : trace.signal.labels) labels.insert(label.first);
  }
  check_label(labels, request);
  request.expect(traces.size());
  in_parallel(traces.size(), [&](std::size_t index) {
    const Trace& trace = traces[index];
    add_to_review({name_of(trace), trace.unit(), trace.range(), step_of(trace),
                   least_notable_change(trace.signal.name), trace.samples,
                   group_of(trace.signal.labels, request)},
                  end, request);
  });
}

void review_fleet(const RemoteQuery& server, const std::string& matchers,
                  const ReviewRequest& request) {
  FleetMeans fleet(server, matchers, request.log, request.left_out);
  std::set<std::string> labels;
  for (const char* const name :
       {"memory_used", "cpu", "net_receive", "net_transmit", "disk_busy", "conntrack"}) {
    for (const LiveResource& live : fleet.find(find_resource(name))) {
      request.expect(1);
      for (const auto& label : live.labels) labels.insert(label.first);
    }
  }
  if (labels.empty()) {
    throw Error(
        "{} has no series of node_exporter in the last day{}; give --query, or an earlier --end",
        server.server.url.shown(), matchers.empty() ? "" : " that --selector matches");
  }
  check_label(labels, request);
  fleet.read([&](const LiveResource& live, std::span<const Sample> means) {
    const ExportedResource& kind = *live.kind;
    const double least = find_built_in(kind.name) != nullptr
                             ? least_notable_change(kind.name)
                             : std::fmax(least_share_of_capacity * live.capacity, 0);
    add_to_review({name_of(live),
                   series_unit_of(kind.unit),
                   {0, range_of(kind.unit).highest},
                   slot_length,
                   least,
                   means,
                   group_of(live.labels, request)},
                  fleet.end(), request);
  });
}

void write_scores(std::span<const Trace> traces, double since, const Zone& zone,
                  const Output& output) {
  const bool are_several = traces.size() > 1;
  CsvWriter csv(fmt::format("timestamp,value,expected,lower,upper,score,anomaly{}",
                            are_several ? ",series" : ""),
                output);
  for (const Trace& trace : traces) {
    AnomalyDetector detector(step_of(trace), least_notable_change(trace.signal.name), &zone);
    const std::string name = trace.name();
    for (const auto& [time, value] : trace.samples) {
      const UsualBand band = detector.expect(time);
      detector.learn(value);
      if (time <= since) continue;
      const double score = band.score_of(value);
      for (const double number :
           {time, value, band.expected, band.lower, band.upper, score, score > 1 ? 1.0 : 0.0})
        csv.number(number);
      if (are_several) csv.text(name);
      csv.row({});
    }
  }
  csv.flush();
}

}  // namespace foreload
