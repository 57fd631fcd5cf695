// `dstat --output`. Each run adds its title and its two headers to the file.
//
//   "Dstat 0.7.4 CSV output"
//   "Cmdline:","dstat -tc",,,,"Date:","23 May 2024 17:10:00 JST"
//   "system","total cpu usage",,
//   "time","usr","sys","idl"
//   23-05 17:10:00,48.442,5.370,43.440

#include <algorithm>

#include "cli/reader/formats/dstat.hpp"
#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

class DstatFile {
 public:
  DstatFile(Document& document, Splitter splitter, Pass& pass, bool several_hosts)
      : splitter_(std::move(splitter)), rows_(document, pass), several_hosts_(several_hosts) {}

  void read(std::string_view line) {
    splitter_.split(line, cells_);
    if (cells_.size() == 1) Splitter{';'}.split(line, cells_);  // one version, below its title
    if (heading_of(cells_).empty()) return;

    // Unlike a number, a header's `1m` or `1d` has a unit.
    const auto is_number = [](std::string_view cell) {
      return is_figure(cell) && is_digit(cell.back()) && parse_quantity(cell);
    };
    if (cells_[0].ends_with(':') || lowercase(cells_[0]).ends_with("csv output")) {
      read_title();
    } else if (std::ranges::any_of(cells_, is_number) || parse_stamp(cells_[0])) {
      read_row();
    } else if (groups_.empty()) {
      return groups_.assign(cells_.begin(), cells_.end());
    } else {
      read_header();
    }
    groups_.clear();
  }

 private:
  void read_title() {
    if (cells_[0] == "Host:" && several_hosts_) host_ = cell_at(cells_, 1).substr(0, 200);
    for (std::size_t i = 1; i < cells_.size(); ++i) {
      const auto date = cells_[i - 1] == "Date:" ? parse_stamp(cells_[i]) : std::nullopt;
      if (date) rows_.set_date(*date, cells_[i]);
    }
  }

  void read_header() {
    while (cells_.back().empty()) cells_.pop_back();
    std::vector<DstatColumn> columns;
    std::string group;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (i < groups_.size() && !groups_[i].empty()) group = groups_[i].substr(0, 200);
      columns.push_back({group, std::string(cells_[i])});
    }
    rows_.set_columns(std::move(columns), host_);
    is_first_row_ = true;
  }

  void read_row() {
    if (rows_.width() == 0) throw Error("this row has no header above it");
    // Before it has any rate, pcp-dstat writes too few empty cells, and so shifts the others.
    if (std::exchange(is_first_row_, false) && cells_.size() < rows_.width()) return;
    while (cells_.size() > rows_.width() && cells_.back().empty()) cells_.pop_back();
    check_cell_count(cells_.size(), rows_.width());
    rows_.add(cells_);
  }

  Splitter splitter_;
  DstatRows rows_;
  bool several_hosts_;
  std::string host_;
  std::vector<std::string> groups_;  ///< the line above, if it may be the first of a header
  bool is_first_row_ = false;
  Cells cells_;
};

}  // namespace

Parser dstat_csv_parser(Document& document) {
  const auto splitter = splitter_of(document, [](const Cells& cells) {
    return cells[0] == "Cmdline:" && std::ranges::count(cells, "Date:") > 0;
  });
  if (!splitter) return nullptr;
  Cells cells;
  const bool several_hosts = names_several_hosts(document, [&](std::string_view line) {
    if (line.substr(0, 8).find("Host:") == std::string_view::npos) return std::string_view();
    splitter->split(line, cells);
    return cell_at(cells, 1);
  });
  return [&document, found = *splitter, several_hosts](Pass& pass) {
    DstatFile file(document, found, pass, several_hosts);
    each_line(document, [&](std::string_view line) { file.read(line); });
  };
}

}  // namespace foreload
