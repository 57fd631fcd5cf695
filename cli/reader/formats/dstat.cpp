#include "cli/reader/formats/dstat.hpp"

#include <algorithm>
#include <map>

namespace foreload {
namespace {

bool is_dstat_time(const DstatColumn& column) {
  return is_one_of(column.field, {"time", "date/time", "epoch"}) &&
         is_one_of(column.group, {"system", "epoch", "time", ""});
}

/// The others count in thousands.
bool counts_bytes(std::string_view group) {
  return std::ranges::any_of(std::array{"dsk", "net", "mem", "swap", "swp", "paging"},
                             [&](const char* word) { return group.find(word) != group.npos; });
}

}  // namespace

void DstatRows::set_date(const Stamp& date, std::string_view written) {
  if (const auto day =
          date.date && date.order ? calendar_day(*date.date, *date.order) : std::nullopt)
    clock_.set_year(day->year, day->month);
  const bool has_zone = date.utc_offset || !date.unclear_zone.empty();
  clock_.set_header_zone(has_zone ? written.substr(written.rfind(' ') + 1) : "");
}

// A column goes by its own name, unless several groups have one of that name.
void DstatRows::set_columns(std::vector<DstatColumn> columns, std::string_view host) {
  columns_ = std::move(columns);
  std::map<std::string_view, std::size_t> uses;
  std::vector<std::string> fields;
  time_column_.reset();
  for (const DstatColumn& column : columns_) {
    if (is_dstat_time(column) && (!time_column_ || column.field == "epoch"))
      time_column_ = fields.size();
    ++uses[column.field];
    fields.push_back(column.field);
  }
  aliases_ = numbered(fields);
  owners_.assign(columns_.size(), "");
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    const auto& [group, field] = columns_[i];
    if (uses[field] > 1) {
      owners_[i] = group;
    } else {
      aliases_[i] = field.starts_with(group) ? "" : joined({group, field});
    }
    owners_[i] = joined({host, owners_[i]});
    if (!aliases_[i].empty()) aliases_[i] = joined({host, aliases_[i]});
  }
}

void DstatRows::add(const Cells& cells) {
  const double time = time_column_ ? clock_.require(cells[*time_column_]) : times_.next();
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (is_dstat_time(columns_[i]) || columns_[i].field.empty()) continue;
    const Label label{owners_[i], columns_[i].field, aliases_[i]};
    if (counts_bytes(columns_[i].group)) {
      add_binary(pass_, label, time, cells[i]);
    } else {
      pass_.add(label, time, cells[i]);
    }
  }
}

}  // namespace foreload
