#include "collectors/query/remote_query.hpp"

#include <map>
#include <set>

#include "collectors/query/range_query.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {

void stream_prometheus(const RemoteQuery& remote, Duration step, const Log& log,
                       const std::function<void(QuerySeries&)>& use) {
  RangeQuery query(remote.server, remote.promql, step,
                   remote.first_steps.value_or(RangeQuery::cautious_steps));
  const std::int64_t present = query.step_at(unix_now());
  std::int64_t last = remote.end ? query.step_at(*remote.end) : present;
  if (static_cast<std::size_t>(remote.range / step) > RemoteQuery::max_samples)
    throw Error("the range is over {} steps; give a longer --step", RemoteQuery::max_samples);

  std::set<std::string> warnings;
  const auto start = [&] { return std::max<std::int64_t>(0, last - remote.range / step); };
  for (std::int64_t first = start(); first <= last;) {
    RangeQuery::Piece piece = query.read(first, last, present);
    if (query.unsettled_steps() > 0) last = std::min(last, present - query.unsettled_steps());
    // A range that is wholly too new for the server is moved back.
    first = piece.end > first ? piece.end : start();
    QueryAnswer& answer = piece.answer;
    if (answer.marked_partial || answer.histograms > 0) warnings.insert(answer.shortfall());
    warnings.insert(answer.warnings.begin(), answer.warnings.end());
    std::ranges::for_each(answer.series, use);
  }
  for (const std::string& warning : warnings)
    log(Severity::warning,
        fmt::format("{}: Prometheus warned: {}", remote.server.url.shown(), warning));
}

std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log) {
  const auto too_many_samples = [] {
    return Error("over the limit of {} samples; give a shorter --range or a longer --step",
                 RemoteQuery::max_samples);
  };
  // A long range is first sampled at a few steps, which shows its size before it is fetched.
  constexpr std::int64_t steps_sampled = 8;
  const std::int64_t steps = remote.range / step;
  if (static_cast<std::size_t>(steps) > RemoteQuery::max_samples / RemoteQuery::max_series) {
    std::size_t points = 0;
    stream_prometheus(
        remote, step * (steps / steps_sampled), [](Severity, std::string_view) {},
        [&](const QuerySeries& series) { points += series.samples.size(); });
    if (points * static_cast<std::size_t>(steps / (steps_sampled + 1)) > RemoteQuery::max_samples)
      throw too_many_samples();
  }

  std::map<Labels, std::vector<Sample>> joined;
  std::size_t count = 0;
  stream_prometheus(remote, step, log, [&](const QuerySeries& series) {
    std::ranges::copy(series.samples, std::back_inserter(joined[series.labels]));
    if (joined.size() > RemoteQuery::max_series)
      throw Error("over the limit of {} series; narrow or aggregate the query",
                  RemoteQuery::max_series);
    count += series.samples.size();
    if (count > RemoteQuery::max_samples) throw too_many_samples();
  });

  std::vector<QuerySeries> series;
  series.reserve(joined.size());
  for (auto& [labels, samples] : joined) series.push_back({labels, std::move(samples)});
  return series;
}

}  // namespace foreload
