// nmon: each line starts with its section, and each snapshot has a number.
//
//   CPU_ALL,CPU Total web-1,User%,Sys%
//   ZZZZ,T0001,13:00:02,19-SEP-2024
//   CPU_ALL,T0001,45.2,11.6
//
// A file that was sorted for the analyser has its times last, so they and the headers are gathered
// first.

#include <algorithm>
#include <map>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/reports.hpp"

namespace foreload {
namespace {

/// One run of nmon. Files that were joined have several, each numbered from T0001.
struct Capture {
  std::size_t first_line = 0;
  std::string host{};
  std::string date{};
  std::map<std::string, std::vector<std::string>, std::less<>> headers{};
  std::map<unsigned, double> times{};
};

std::optional<unsigned> snapshot_number(std::string_view cell) {
  return cell.starts_with('T') ? to_number<unsigned>(cell.substr(1)) : std::nullopt;
}

bool is_nmon_header(const Cells& cells) {
  if (cells.size() < 3 || cells[0].starts_with("BBB") ||
      is_one_of(cells[0], {"AAA", "ZZZZ", "UARG"}))
    return false;
  if (cells[0] == "TOP") return !is_figure(cells[1]);
  // The header of VM comes with the first snapshot, and bears its number.
  return !snapshot_number(cells[1]) || (cells[0] == "VM" && !is_figure(cells[2]));
}

class NmonReader {
 public:
  NmonReader(Document& document, Splitter splitter, Pass& pass)
      : document_(document), splitter_(std::move(splitter)), pass_(pass), clock_(pass.clock()) {}

  void read() {
    std::size_t line_count = 0;
    each_line(document_, [&](std::string_view line) {
      splitter_.split(line, cells_);
      gather(++line_count);
    });
    const bool several_hosts = std::ranges::any_of(
        captures_, [&](const Capture& each) { return each.host != captures_.front().host; });

    line_count = 0;
    auto capture = captures_.begin();
    each_line(document_, [&](std::string_view line) {
      if (++line_count; capture + 1 != captures_.end() && capture[1].first_line == line_count)
        ++capture;
      splitter_.split(line, cells_);
      if (!is_nmon_header(cells_)) add_row(*capture, several_hosts ? capture->host : "");
    });
  }

 private:
  void gather(std::size_t line_count) {
    if (cells_[0] == "AAA") {
      const std::string_view key = cell_at(cells_, 1);
      // Sorting puts any of these first.
      if (is_one_of(key, {"progname", "AIX", "OS", "boottime", "command", "date", "host"}) &&
          !captures_.back().times.empty()) {
        captures_.push_back({line_count});
        day_clock_.reset();
      }
      if (key == "host") captures_.back().host = cell_at(cells_, 2);
      if (key == "date") captures_.back().date = cell_at(cells_, 2);
    } else if (cells_[0] == "ZZZZ") {
      gather_time(captures_.back());
    } else if (is_nmon_header(cells_)) {
      const std::string section(cells_[0]);
      if (snapshot_number(cells_[1])) cells_.erase(cells_.begin() + 1);
      captures_.back().headers[section].assign(cells_.begin(), cells_.end());
      gathered_ += cells_.size();
    }
    constexpr std::size_t max_gathered = 5'000'000;
    if (gathered_ + 4 * captures_.size() > max_gathered)
      throw Error("over the limit of {} snapshots and columns", max_gathered);
  }

  void gather_time(Capture& capture) {
    const auto number = snapshot_number(cell_at(cells_, 1));
    if (cells_.size() < 3 || !number) throw ShortRow(cells_.size(), 4);
    const std::string written = joined({cell_at(cells_, 3), cells_[2]});
    const auto stamp = parse_stamp(written);
    if (!stamp || !stamp->second_of_day) refuse_as_time(written);
    // Old versions give the date only once.
    if (const auto date = day_clock_ ? std::nullopt : parse_stamp(capture.date))
      day_clock_.emplace(clock_, *date);
    capture.times[*number] = stamp->date || !day_clock_ ? clock_.read(*stamp, written)
                                                        : day_clock_->read(*stamp, written);
    ++gathered_;
  }

  void add_row(const Capture& capture, std::string_view host) {
    const bool of_process = cells_[0] == "TOP";
    const auto number = snapshot_number(cell_at(cells_, of_process ? 2 : 1));
    const auto header = capture.headers.find(cells_[0]);
    if (!number || header == capture.headers.end()) return;
    const std::vector<std::string>& names = header->second;
    const auto time = capture.times.find(*number);
    if (time == capture.times.end())
      return document_.remarks.warn("passing over snapshots that have no ZZZZ line for their time");
    if (of_process) return add_process(names, host, time->second);

    // A disk or an interface that comes or goes shifts the cells, and nothing says which it was.
    while (cells_.size() > names.size() && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() + (names.back().empty() ? 1 : 0) < names.size() ||
        cells_.size() > names.size()) {
      return document_.remarks.warn(
          fmt::format("passing over rows of {} that do not fit its header", quote(cells_[0])));
    }
    const std::string owner = joined({host, cells_[0]});
    for (std::size_t i = 2; i < cells_.size(); ++i) {
      if (!cells_[i].empty() && !names[i].empty())
        pass_.add({owner, names[i]}, time->second, cells_[i]);
    }
  }

  void add_process(const std::vector<std::string>& names, std::string_view host, double time) {
    const auto cell = [&](std::string_view name) {
      const auto known = std::span(names).first(std::min(names.size(), cells_.size()));
      return cell_at(cells_,
                     static_cast<std::size_t>(std::ranges::find(known, name) - known.begin()));
    };
    if (cell("Command").empty()) return;
    const std::string owner = joined({host, "TOP", cell("Command"), cells_[1]});
    for (const std::string_view name : {"%CPU", "ResSet"}) {
      if (!cell(name).empty()) pass_.add({owner, name}, time, cell(name));
    }
  }

  Document& document_;
  Splitter splitter_;
  Pass& pass_;
  TimeColumn clock_;
  std::optional<DayClock> day_clock_;
  std::vector<Capture> captures_{1};
  std::size_t gathered_ = 0;
  Cells cells_;
};

}  // namespace

Parser nmon_parser(Document& document) {
  const auto splitter = splitter_of(document, [](const Cells& cells) {
    return cells[0] == "AAA" &&
           is_one_of(cell_at(cells, 1), {"progname", "command", "host", "interval", "snapshots"});
  });
  if (!splitter) return nullptr;
  return [&document, found = *splitter](Pass& pass) { NmonReader(document, found, pass).read(); };
}

}  // namespace foreload
