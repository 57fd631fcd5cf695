#pragma once

// What the file and the screen of dstat, dool and pcp-dstat have in common.

#include "cli/reader/formats/reports.hpp"

namespace foreload {

struct DstatColumn {
  std::string group;
  std::string field;
};

/// The rows under one header.
class DstatRows {
 public:
  DstatRows(Document& document, Pass& pass)
      : pass_(pass), clock_(pass.clock(DateOrder::dmy)), times_(document) {}

  /// The title's date, which alone has the year and the zone.
  void set_date(const Stamp& date, std::string_view written);

  void set_columns(std::vector<DstatColumn> columns, std::string_view host = {});
  [[nodiscard]] std::size_t width() const { return columns_.size(); }

  /// Takes a cell for each column.
  void add(const Cells& cells);

 private:
  Pass& pass_;
  TimeColumn clock_;
  ReportTimes times_;
  std::vector<DstatColumn> columns_;
  std::vector<std::string> owners_;
  std::vector<std::string> aliases_;
  std::optional<std::size_t> time_column_;
};

}  // namespace foreload
