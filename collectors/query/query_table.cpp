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

bool QueryTable::has_room_for(const RangeQuery::Piece& piece) const {
  const auto is_new = [&](const QuerySeries& series) {
    return shard_.holds(series.labels) && !rows_.contains(series.labels);
  };
  return std::ssize(rows_) + std::ranges::count_if(piece.answer.series, is_new) <=
         static_cast<std::ptrdiff_t>(limit_);
}

void QueryTable::load(const RangeQuery& query, std::int64_t first, const RangeQuery::Piece& piece,
                      std::int64_t newest) {
  first_ = first;
  std::vector<Newcomer> newcomers;
  for (const QuerySeries& series : piece.answer.series) {
    if (series.samples.empty() || !shard_.holds(series.labels)) continue;
    const std::int64_t seen_at = query.step_at(series.samples.back().time);
    if (const auto known = rows_.find(series.labels); known != rows_.end()) {
      known->second.seen_at = std::max(known->second.seen_at, seen_at);
    } else {
      newcomers.push_back({&series.labels, seen_at});
    }
  }
  admit(std::move(newcomers), newest);
  if (piece.end > newest) {
    constexpr std::chrono::hours max_absence{25};
    std::erase_if(rows_, [&](const auto& row) {
      return (newest - row.second.seen_at) * step_ > max_absence;
    });
  }

  for (auto& row : rows_) row.second.values.clear();
  const Range range = range_of(kind_.unit);
  for (const QuerySeries& series : piece.answer.series) {
    const auto row = rows_.find(series.labels);
    if (row == rows_.end()) continue;
    auto& values = row->second.values;
    values = std::vector<double>(static_cast<std::size_t>(piece.end - first), NAN);
    for (const auto& [time, value] : series.samples)
      values[static_cast<std::size_t>(query.step_at(time) - first)] = range.clamp(value);
  }
}

// Those that were seen last come first, and take the places of those that ended first.
void QueryTable::admit(std::vector<Newcomer> newcomers, std::int64_t newest) {
  omitted_ = 0;
  if (newcomers.empty()) return;
  std::ranges::stable_sort(newcomers, std::greater(), &Newcomer::seen_at);
  std::multimap<std::int64_t, Labels> by_age;
  for (const auto& [labels, row] : rows_) by_age.emplace(row.seen_at, labels);

  const auto has_ended = [&](std::int64_t seen_at, std::int64_t by) {
    return by - seen_at > ending_steps();
  };
  for (const auto& [labels, seen_at] : newcomers) {
    if (rows_.size() >= limit_ && !by_age.empty() && has_ended(by_age.begin()->first, seen_at))
      rows_.erase(by_age.extract(by_age.begin()).mapped());
    if (rows_.size() < limit_) {
      rows_[*labels] = {make_signal(kind_.name, kind_.unit, exported_labels(*labels)), {}, seen_at};
    } else if (!has_ended(seen_at, newest)) {
      ++omitted_;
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
