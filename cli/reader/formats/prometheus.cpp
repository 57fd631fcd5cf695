#include "cli/reader/formats/prometheus.hpp"

#include <set>

#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

class AnsweredQuery final : public Table {
 public:
  explicit AnsweredQuery(std::vector<QuerySeries> result) : series_(std::move(result)) {
    if (series_.empty()) throw Error("the query matched no series");
    std::set<std::string> used;
    for (const QuerySeries& series : series_) {
      std::string name = printable(series.signal().selector());
      if (!used.insert(name).second) name += fmt::format(" ({})", names_.size() + 1);
      names_.push_back({name});
    }
  }

  [[nodiscard]] const std::vector<SeriesName>& names() const override { return names_; }

  [[nodiscard]] Signal signal(std::size_t series) const override {
    const Signal own = series_[series].signal();
    return own.selector() == names_[series].name ? own : Table::signal(series);
  }

  void scan(std::span<const std::size_t> series, const Sink& sink) override {
    for (std::size_t place = 0; place < series.size(); ++place) {
      for (const Sample& sample : series_[series[place]].samples) sink(place, sample);
    }
  }

 private:
  std::vector<QuerySeries> series_;
  std::vector<SeriesName> names_;
};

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
  for (const std::string& warning : answer.warnings)
    document.options.log(Severity::warning,
                         fmt::format("{}: Prometheus warned: {}", source.name(), warning));
  return table_of(std::move(answer.series));
} catch (const Error& error) {
  throw Error("{}: {}", document.source.name(), error.what());
}

std::unique_ptr<Table> table_of(std::vector<QuerySeries> series) {
  return std::make_unique<AnsweredQuery>(std::move(series));
}

}  // namespace foreload
