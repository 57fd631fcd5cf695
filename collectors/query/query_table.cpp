#include "collectors/query/query_table.hpp"

#include <algorithm>

#include "core/text/strings.hpp"

namespace foreload {

Labels exported_labels(const Labels& labels) {
  // A name that another could be renamed to must move aside, whether or not that one is here.
  const auto is_taken = [](std::string_view name) {
    constexpr std::string_view prefix = "source_";
    const bool prefixed = name.starts_with(prefix);
    while (name.starts_with(prefix)) name.remove_prefix(prefix.size());
    if (prefixed && name == "name") return true;
    constexpr auto ours =
        std::to_array<std::string_view>({"", "job", "instance", "le", "quantile", "signal",
                                         "tracker", "predictor", "horizon", "direction"});
    return std::ranges::count(ours, name) > 0 || name.starts_with("__") || is_digit(name.front());
  };
  Labels exported;
  for (const auto& [given, value] : labels) {
    std::string name = given;
    std::ranges::replace_if(
        name, [](char c) { return !is_letter(c) && !is_digit(c); }, '_');
    if (given == "__name__") {
      name = "source_name";
    } else if (is_taken(name)) {
      name.insert(0, "source_");
    }
    while (find_label(exported, name)) name += '_';
    exported.emplace_back(name, value);
  }
  return exported;
}

QueryTable::QueryTable(Signal kind, Shard shard, std::size_t limit, Duration step)
    : kind_(std::move(kind)), shard_(shard), limit_(limit), step_(step) {}

void QueryTable::load(const RangeQuery& query, std::int64_t first, const RangeQuery::Piece& piece) {
  first_ = first;
  omitted_ = 0;
  // Mark the live series before evicting any.
  std::size_t newcomers = 0;
  for (const QuerySeries& series : piece.answer.series) {
    const auto known = rows_.find(series.labels);
    if (known != rows_.end()) known->second.seen_at = first;
    newcomers += known == rows_.end() && shard_.holds(series.labels) ? 1U : 0U;
  }
  using namespace std::chrono_literals;
  const Duration max_absence = rows_.size() + newcomers > limit_ ? 1h : 25h;
  std::erase_if(
      rows_, [&](const auto& row) { return (first - row.second.seen_at) * step_ > max_absence; });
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
      row.signal = make_signal(kind_.name, kind_.unit, exported_labels(series.labels));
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
