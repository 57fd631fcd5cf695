#include "collectors/query_table.hpp"

#include <algorithm>

#include "text/strings.hpp"

namespace foreload {

Labels exported_labels(const Labels& labels) {
  const auto is_taken = [](std::string_view name) {
    constexpr auto ours =
        std::to_array<std::string_view>({"", "job", "instance", "le", "quantile", "signal",
                                         "tracker", "predictor", "horizon", "direction"});
    return std::ranges::count(ours, name) > 0 || name.starts_with("__") || is_digit(name.front());
  };
  Labels exported;
  for (const auto& [given, value] : labels) {
    std::string name = given == "__name__" ? "source_name" : given;
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
    const auto in = [&](const Labels& others) {
      return std::ranges::count(others, name, &Labels::value_type::first) > 0;
    };
    while (is_taken(name) || in(exported) || (name != given && in(labels)))
      name.insert(0, "source_");
    exported.emplace_back(name, value);
  }
  return exported;
}

QueryTable::QueryTable(Signal kind, Shard shard, std::size_t limit, std::int64_t patience)
    : kind_(std::move(kind)), shard_(shard), limit_(limit), patience_(patience) {}

void QueryTable::load(const RangeQuery& query, std::int64_t first, const RangeQuery::Piece& piece) {
  first_ = first;
  omitted_ = 0;
  std::erase_if(rows_, [&](const auto& row) { return first - row.second.seen_at > patience_; });
  for (auto& row : rows_) row.second.values.clear();

  const Range range = range_of(kind_.unit);
  for (const QuerySeries& series : piece.answer.series) {
    if (series.samples.empty() || !shard_.holds(series.labels)) continue;
    if (rows_.size() >= limit_ && !rows_.contains(series.labels)) {
      ++omitted_;
      continue;
    }
    Row& row = rows_[series.labels];
    if (!row.signal) {
      row.signal = std::make_shared<const Signal>(
          Signal{kind_.name, kind_.unit, exported_labels(series.labels), true});
    }
    row.values = std::vector<double>(static_cast<std::size_t>(piece.end - first), NAN);
    for (const auto& [time, value] : series.samples) {
      row.seen_at = query.step_at(time);
      row.values[static_cast<std::size_t>(row.seen_at - first)] = range.clamp(value);
    }
  }
}

void QueryTable::report(std::int64_t step, std::vector<Reading>& readings) const {
  const auto place = static_cast<std::size_t>(step - first_);
  for (const auto& [labels, row] : rows_) {
    const bool known = place < row.values.size() && !std::isnan(row.values[place]);
    readings.push_back({row.signal, known ? std::optional(row.values[place]) : std::nullopt});
  }
}

}  // namespace foreload
