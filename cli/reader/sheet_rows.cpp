#include "cli/reader/sheet_rows.hpp"

#include <algorithm>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

// These are the format's own.
constexpr std::size_t max_sheet_rows = 1 << 20;
constexpr std::size_t max_sheet_columns = 1 << 14;

std::size_t row_number(std::string_view reference) {
  take_while(reference, is_letter);
  return to_number<std::size_t>(reference).value_or(0);
}

}  // namespace

std::size_t column_number(std::string_view reference) {
  std::size_t number = 0;
  for (const char letter : take_while(reference, is_letter).substr(0, 4))
    number = 26 * number + static_cast<std::size_t>(letter & 0x1F);
  return number;
}

void note_merged(std::string_view range, MergedCells& merged) {
  const std::string_view first = take_until(range, ':');
  if (row_number(range) > row_number(first) && merged.size() < max_sheet_rows)
    merged[{row_number(first), column_number(first)}] = row_number(range);
}

void SheetRows::begin_row(std::optional<std::size_t> number) {
  if (number.value_or(row_) > max_sheet_rows) throw Error("it has more rows than a sheet can");
  for (; row_ < number.value_or(row_); ++row_) csv_.append("\n");
  std::erase_if(carried_, [&](const auto& entry) { return entry.second.last_row < row_; });
  line_.clear();
  column_ = 0;
}

void SheetRows::begin_cell(std::size_t column) {
  column = std::max(column, column_ + 1);
  if (column > max_sheet_columns) throw Error("row {} is wider than a sheet can be", row_);
  move_to(column);
}

void SheetRows::add(const std::string& text) {
  if (const auto range = merged_.find({row_, column_}); range != merged_.end())
    carried_[column_] = {range->second, text};
  const auto carried = carried_.find(column_);
  append(carried == carried_.end() ? text : carried->second.text);
}

void SheetRows::end_row() {
  if (!carried_.empty() && carried_.rbegin()->first > column_) {
    move_to(carried_.rbegin()->first);
    append(carried_.rbegin()->second.text);
  }
  with_digits_ += std::ranges::any_of(line_, is_digit) ? 1U : 0U;
  csv_.append(line_ += '\n');
  line_.clear();
  ++row_;
}

void SheetRows::move_to(std::size_t column) {
  const auto skip_to = [&](std::size_t next) {
    line_.append(next - std::max<std::size_t>(column_, 1), ',');
    column_ = next;
  };
  for (auto each = carried_.upper_bound(column_); each != carried_.end() && each->first < column;
       ++each) {
    skip_to(each->first);
    append(each->second.text);
  }
  skip_to(column);
}

void SheetRows::append(std::string_view text) {
  line_ += text;
  if (line_.size() > (1 << 20)) throw Error("row {} is over the limit of 1 MiB", row_);
}

}  // namespace foreload
