#include "cli/reader/formats/prometheus.hpp"

#include <map>
#include <set>

#include "cli/reader/formats/json.hpp"
#include "collectors/query/range_query.hpp"
#include "core/runtime/clock.hpp"

namespace foreload {
namespace {

void check_count(std::size_t series) {
  if (series > Table::max_series)
    throw Error("over the limit of {} series; narrow or aggregate the query", Table::max_series);
}

class AnsweredQuery final : public Table {
 public:
  explicit AnsweredQuery(std::vector<QuerySeries> result) : series_(std::move(result)) {
    if (series_.empty()) throw Error("the query matched no series");
    check_count(series_.size());
    std::set<std::string> used;
    for (const QuerySeries& series : series_) {
      std::string name = series.name();
      if (!used.insert(name).second) name += fmt::format(" ({})", names_.size() + 1);
      names_.push_back({name});
    }
  }

  [[nodiscard]] const std::vector<SeriesName>& names() const override { return names_; }

  void scan(std::span<const std::size_t> series, const Sink& sink) override {
    for (std::size_t place = 0; place < series.size(); ++place) {
      for (const Sample& sample : series_[series[place]].samples) sink(place, sample);
    }
  }

 private:
  std::vector<QuerySeries> series_;
  std::vector<SeriesName> names_;
};

void warn(const auto& warnings, std::string_view source, const Log& log) {
  for (const std::string& warning : warnings)
    log(Severity::warning, fmt::format("{}: Prometheus warned: {}", source, warning));
}

}  // namespace

std::unique_ptr<Table> open_prometheus_json(const Document& document) try {
  const Source& source = document.source;
  if (source.size() > max_json_bytes)
    throw Error("over the limit of {} MiB for JSON; query a shorter range", max_json_bytes >> 20);
  std::string text;
  for (TextCursor cursor(source); cursor.append_to(text);) {
  }
  QueryAnswer answer = parse_query_answer(to_utf8(text));
  if (answer.series.empty()) throw Error("{}", answer.shortfall());
  if (answer.marked_partial || answer.histograms > 0) answer.warnings.push_back(answer.shortfall());
  warn(answer.warnings, source.name(), document.options.log);
  return std::make_unique<AnsweredQuery>(std::move(answer.series));
} catch (const Error& error) {
  throw Error("{}: {}", document.source.name(), error.what());
}

std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log) {
  RangeQuery query(remote.server, remote.promql, step);
  std::int64_t last = query.step_at(remote.end.value_or(unix_now()));
  if (static_cast<std::size_t>(remote.range / step) > Table::max_samples)
    throw Error("the range is over {} steps; give a longer --step", Table::max_samples);

  std::map<Labels, std::vector<Sample>> joined;
  std::set<std::string> warnings;
  std::size_t count = 0;
  const auto start = [&] { return std::max<std::int64_t>(0, last - remote.range / step); };
  for (std::int64_t first = start(); first <= last;) {
    RangeQuery::Piece piece = query.read(first, last);
    if (query.unsettled_steps() > 0)
      last = std::min(last, query.step_at(unix_now()) - query.unsettled_steps());
    if (first > last) {  // the whole range is too new for this server, so it is moved back
      first = start();
      continue;
    }
    piece.end = std::min(piece.end, last + 1);
    piece.trim(query, std::exchange(first, piece.end));
    const QueryAnswer& answer = piece.answer;
    if (answer.marked_partial || answer.histograms > 0) warnings.insert(answer.shortfall());
    warnings.insert(answer.warnings.begin(), answer.warnings.end());
    for (const auto& [labels, samples] : answer.series) {
      std::ranges::copy(samples, std::back_inserter(joined[labels]));
      count += samples.size();
    }
    check_count(joined.size());
    if (count > Table::max_samples) {
      throw Error("over the limit of {} samples; give a shorter --range or a longer --step",
                  Table::max_samples);
    }
  }
  warn(warnings, remote.server.url.shown(), log);

  std::vector<QuerySeries> series;
  series.reserve(joined.size());
  for (auto& [labels, samples] : joined) series.push_back({labels, std::move(samples)});
  return series;
}

std::unique_ptr<Table> open_prometheus(const RemoteQuery& remote, Duration step, const Log& log) {
  return std::make_unique<AnsweredQuery>(read_prometheus(remote, step, log));
}

}  // namespace foreload
