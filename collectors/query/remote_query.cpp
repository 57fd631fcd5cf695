#include "collectors/query/remote_query.hpp"

#include <map>
#include <set>

#include "collectors/query/range_query.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {

std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log) {
  RangeQuery query(remote.server, remote.promql, step);
  const std::int64_t present = query.step_at(unix_now());
  std::int64_t last = remote.end ? query.step_at(*remote.end) : present;
  if (static_cast<std::size_t>(remote.range / step) > RemoteQuery::max_samples)
    throw Error("the range is over {} steps; give a longer --step", RemoteQuery::max_samples);

  std::map<Labels, std::vector<Sample>> joined;
  std::set<std::string> warnings;
  std::size_t count = 0;
  const auto start = [&] { return std::max<std::int64_t>(0, last - remote.range / step); };
  for (std::int64_t first = start(); first <= last;) {
    const RangeQuery::Piece piece = query.read(first, last, present);
    if (query.unsettled_steps() > 0) last = std::min(last, present - query.unsettled_steps());
    // A range that is wholly too new for the server is moved back.
    first = piece.end > first ? piece.end : start();
    const QueryAnswer& answer = piece.answer;
    if (answer.marked_partial || answer.histograms > 0) warnings.insert(answer.shortfall());
    warnings.insert(answer.warnings.begin(), answer.warnings.end());
    for (const auto& [labels, samples] : answer.series) {
      std::ranges::copy(samples, std::back_inserter(joined[labels]));
      count += samples.size();
    }
    if (joined.size() > RemoteQuery::max_series)
      throw Error("over the limit of {} series; narrow or aggregate the query",
                  RemoteQuery::max_series);
    if (count > RemoteQuery::max_samples) {
      throw Error("over the limit of {} samples; give a shorter --range or a longer --step",
                  RemoteQuery::max_samples);
    }
  }
  for (const std::string& warning : warnings)
    log(Severity::warning,
        fmt::format("{}: Prometheus warned: {}", remote.server.url.shown(), warning));

  std::vector<QuerySeries> series;
  series.reserve(joined.size());
  for (auto& [labels, samples] : joined) series.push_back({labels, std::move(samples)});
  return series;
}

}  // namespace foreload
