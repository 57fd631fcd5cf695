#include "cli/reader/delimited/keys.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "cli/reader/quantity.hpp"
#include "cli/reader/table.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_candidates = 64;
constexpr std::size_t max_sampled_rows = 200'000;

/// The finaliser of SplitMix64.
std::uint64_t mixed(std::uint64_t bits) {
  bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27U) * 0x94D049BB133111EB;
  return bits ^ bits >> 31U;
}

}  // namespace

KeySurvey::KeySurvey(const Layout& layout)
    : value_columns_(layout.values.size()), value_column_(layout.values.back().index) {
  for (const Layout::Candidate& candidate : layout.candidates) columns_.push_back({candidate});
  std::ranges::stable_partition(columns_,
                                [](const Column& each) { return each.candidate.is_text; });
  if (columns_.size() > max_candidates)
    columns_.erase(columns_.begin() + max_candidates, columns_.end());
}

std::uint16_t KeySurvey::Column::add(double time, double value, std::string_view cell) {
  if (!candidate.is_text && to_number<double>(cell) && !to_number<std::int64_t>(cell))
    possible = false;
  if (labels.size() > Table::max_series) possible = false;
  if (!possible) return 0;
  const LabelSeen fresh{static_cast<std::uint16_t>(labels.size()), time, value};
  LabelSeen& label = labels.try_emplace(std::hash<std::string_view>()(cell), fresh).first->second;
  ++label.rows;
  change += std::abs(value - std::exchange(label.last_value, value));
  if (const double interval = std::abs(time - std::exchange(label.last_time, time)); interval > 0) {
    // The name of a weekday or a shift comes at an even pace too, but no sooner than a day.
    constexpr double nearly_a_day = 22 * 3600;
    const double jitter = std::abs(interval - std::exchange(label.last_interval, interval));
    const double steady = jitter <= interval / 4 && interval < nearly_a_day ? interval : 0;
    steady_time += steady;
    if (label.id != last_id) steady_time_in_turn += steady;
  }
  return last_id = label.id;
}

void KeySurvey::add(double time, const Cells& cells) {
  ++rows_;
  const double interval = std::abs(time - previous_time_);
  evenly_paced_ +=
      std::abs(interval - std::exchange(previous_interval_, interval)) <= interval / 4 ? 1U : 0U;
  const auto quantity = parse_quantity(cell_at(cells, value_column_));
  const double value = quantity ? quantity->value() : previous_value_;
  change_ += rows_ > 1 ? std::abs(value - previous_value_) : 0;
  previous_value_ = value;
  rises_ += time > previous_time_ ? 1U : 0U;
  falls_ += time < std::exchange(previous_time_, time) ? 1U : 0U;
  first_time_ = std::min(first_time_, time);
  last_time_ = std::max(last_time_, time);
  if (times_.size() == max_sampled_rows) halve_sample();
  const bool sampled = is_sampled(time) && times_.size() < max_sampled_rows;
  if (sampled) times_.push_back(time);
  for (Column& column : columns_) {
    const auto id = column.possible
                        ? column.add(time, value, cell_at(cells, column.candidate.column))
                        : std::uint16_t{0};
    if (sampled) ids_.push_back(id);
  }
}

bool KeySurvey::is_sampled(double time) const {
  return static_cast<unsigned>(std::countl_zero(mixed(std::bit_cast<std::uint64_t>(time)))) >=
         halvings_;
}

void KeySurvey::halve_sample() {
  if (halvings_ == 32) return;
  ++halvings_;
  const std::size_t width = columns_.size();
  std::size_t kept = 0;
  for (std::size_t row = 0; row < times_.size(); ++row) {
    if (!is_sampled(times_[row])) continue;
    for (std::size_t i = 0; i < width; ++i) ids_[kept * width + i] = ids_[row * width + i];
    times_[kept++] = times_[row];
  }
  times_.resize(kept);
  ids_.resize(kept * width);
}

std::size_t KeySurvey::count_distinct(const Key& key, bool with_time) const {
  std::vector<std::uint64_t> hashes(times_.size());
  for (std::size_t row = 0; row < hashes.size(); ++row) {
    hashes[row] = mixed(with_time ? std::bit_cast<std::uint64_t>(times_[row]) : 0);
    for (const std::size_t i : key)
      hashes[row] = mixed(hashes[row] + 1 + ids_[row * columns_.size() + i]);
  }
  std::ranges::sort(hashes);
  return hashes.size() - std::ranges::unique(hashes).size();
}

std::size_t KeySurvey::repeats(const Key& key) const {
  return times_.size() - count_distinct(key, true);
}

std::size_t KeySurvey::max_rows_of_one_time() const {
  std::unordered_map<double, std::size_t> rows;
  std::size_t most = 0;
  for (const double time : times_) most = std::max(most, ++rows[time]);
  return most;
}

// Adds each column that parts a fair share of the rows that still have one time, and then drops any
// that the others make needless, such as a status that came before the host.
KeySurvey::Key KeySurvey::extended(Key key, bool by_numbers) const {
  const std::size_t given = key.size();
  const std::size_t abreast = max_rows_of_one_time();
  Key order;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Layout::Candidate& candidate = columns_[i].candidate;
    const std::size_t max_labels = candidate.is_text || candidate.is_named
                                       ? std::max(rows_ / 2, abreast)
                                       : std::min(rows_ / 3, 2 * abreast);
    if (columns_[i].possible && (candidate.is_text || by_numbers) &&
        columns_[i].labels.size() <= max_labels)
      order.push_back(i);
  }
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
    const Column& column = columns_[i];
    return std::pair(column.candidate.is_text || column.candidate.is_named,
                     column.steady_time / static_cast<double>(column.labels.size()));
  });

  std::size_t left = repeats(key);
  for (const std::size_t i : order) {
    if (left == 0) break;
    std::size_t commonest = 0;
    for (const auto& [hash, label] : columns_[i].labels)
      commonest = std::max(commonest, label.rows);
    key.push_back(i);
    const std::size_t after = repeats(key);
    if (10 * (left - after) * rows_ > (rows_ - commonest) * times_.size()) {
      left = after;
    } else {
      key.pop_back();
    }
  }
  for (std::size_t i = key.size(); i-- > given;) {
    Key without = key;
    without.erase(without.begin() + static_cast<std::ptrdiff_t>(i));
    if (repeats(without) == left) key = without;
  }
  return key;
}

bool KeySurvey::runs_side_by_side(const Column& column) const {
  const bool in_order = rises_ == 0 || falls_ == 0;
  const double abreast =
      (in_order ? column.steady_time_in_turn : column.steady_time) / (last_time_ - first_time_);
  if (!column.possible || !(abreast > 1.4)) return false;
  if (column.candidate.is_named) return true;
  // Rows at one even pace are one series whose label alternates, unless their values do too.
  if (in_order && 5 * evenly_paced_ > 4 * rows_)
    return column.candidate.is_text && 3 * column.change < change_;
  // Every number must be there throughout, as a processor's is and a measurement's is not.
  const auto labels = static_cast<double>(column.labels.size());
  return column.candidate.is_text || (abreast > 0.6 * labels && 3 * column.labels.size() <= rows_ &&
                                      column.candidate.column != value_column_);
}

std::vector<std::size_t> KeySurvey::keys() const {
  // Where many times repeat, any column's labels seem to run side by side.
  const bool seldom_repeats = 4 * repeats({}) < times_.size();
  Key key;
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto [place, is_text, is_named] = columns_[i].candidate;
    if (is_text && is_named) {
      key.push_back(i);
    } else if (seldom_repeats && runs_side_by_side(columns_[i])) {
      // A number that only goes with the key, as a host's size of memory does, stays a series.
      const std::size_t before = count_distinct(key, false);
      key.push_back(i);
      if (count_distinct(key, false) == before) key.pop_back();
    }
  }
  if (repeats(key) > 0) key = extended(key, false);

  // A column of numbers is a label only if it parts nearly all rows, into the few series there are.
  const std::size_t few_repeats = times_.size() / 50;
  if (repeats(key) > few_repeats) {
    const Key numbered = extended(key, true);
    const auto numbers =
        std::ranges::count_if(numbered, [&](auto i) { return !columns_[i].candidate.is_text; });
    if (repeats(numbered) <= few_repeats && std::cmp_less(numbers, value_columns_) &&
        count_distinct(numbered, false) <= 2 * max_rows_of_one_time())
      key = numbered;
  }

  // A label that goes with the key, as a region does with a host, belongs in the name too.
  std::vector<std::size_t> found;
  const std::size_t series = key.empty() ? 1 : count_distinct(key, false);
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const Column& column = columns_[i];
    Key with = key;
    with.push_back(i);
    if (std::ranges::count(key, i) > 0 ||
        (series > 1 && column.possible && column.candidate.is_text && column.labels.size() > 1 &&
         count_distinct(with, false) == series))
      found.push_back(column.candidate.column);
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace foreload
