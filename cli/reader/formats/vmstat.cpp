// vmstat, whose rows have no time unless `-t`, a `date` line or a pipe has given them one.
//
//   procs -----memory----- ---cpu--- -----timestamp-----
//    r  b    free   cache  us sy id                 CET
//    0  0 1153595 2418184  62  5 32 2024-01-17 10:15:00

#include <algorithm>
#include <map>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/reports.hpp"

namespace foreload {
namespace {

struct VmstatHeader {
  std::vector<std::string> fields;
  std::string zone{};
  bool of_disks = false;  ///< each row starts with a disk's name

  static std::optional<VmstatHeader> in(const Cells& words) {
    if (words.size() >= 10 && words[0] == "total" && words[1] == "merged") {
      return VmstatHeader{
          {"reads total", "reads merged", "reads sectors", "reads ms", "writes total",
           "writes merged", "writes sectors", "writes ms", "IO cur", "IO sec"},
          std::string(cell_at(words, 10)),
          true};
    }
    const auto first =
        std::ranges::adjacent_find(words, [](auto a, auto b) { return a == "r" && b == "b"; });
    auto last = std::ranges::find_if(first, words.end(), [](auto word) {
      return is_one_of(word, {"time", "date", "timestamp"});
    });
    if (last - first < 3) return std::nullopt;
    const auto of_a_zone = [](char c) {
      return (c >= 'A' && c <= 'Z') || c == '+' || c == '-' || is_digit(c);
    };
    const std::string zone(std::ranges::all_of(last[-1], of_a_zone) ? *--last : "");
    return VmstatHeader{numbered({first, last}), zone};
  }

  /// Leaves only the row's numbers, and returns what stood before or after them.
  std::string_view take_stamp(std::span<const std::string_view>& words) const {
    if (words.size() < fields.size()) throw ShortRow(words.size(), fields.size());
    const std::size_t extra = words.size() - fields.size();
    if (extra == 0) return {};
    const bool leads = !to_number<double>(words.front()) || to_number<double>(words.back());
    const auto stamp = leads ? words.first(extra) : words.last(extra);
    words = leads ? words.subspan(extra) : words.first(fields.size());
    return date_in(spanning(stamp.front(), stamp.back()));
  }
};

/// pdsh and clush write `web-1: ` before each line of each host.
std::string_view take_host(std::string_view& line) {
  const std::size_t end = line.find(": ");
  const std::string_view host = line.substr(0, end);
  if (end == 0 || end > 255 || !is_letter(host[0]) || host.find(' ') != std::string_view::npos ||
      is_one_of(host, {"date", "time", "timestamp", "start", "started"}))
    return {};
  line.remove_prefix(end + 1);
  return host;
}

bool is_vmstat_row(const Cells& words, const VmstatHeader& header) {
  const auto figures = static_cast<std::size_t>(std::ranges::count_if(words, is_figure));
  return figures >= header.fields.size() ||
         (figures == words.size() && to_number<double>(words[0]) &&
          to_number<double>(words.back()));
}

class VmstatReader {
 public:
  VmstatReader(Document& document, Pass& pass, std::string host)
      : pass_(pass), clock_(pass.clock()), times_(document), host_(std::move(host)) {}

  void read(std::string_view line) {
    split_words(line, words_);
    if (auto header = VmstatHeader::in(words_)) {
      header_ = std::move(header);
      clock_.set_header_zone(header_->zone);
      return;
    }
    if (read_date(date_in(line))) return;
    if (line.starts_with('#') || line.find("--") != std::string_view::npos) return;
    if (header_ && is_vmstat_row(words_, *header_)) return add_row(*header_);
    if (has_clock(line) && words_.size() <= 8) refuse_as_time(trim(line));
  }

 private:
  bool read_date(std::string_view text) {
    const auto stamp = parse_date_line(text);
    if (stamp && stamp->second_of_day) {
      times_.announce(read_date_line(clock_, *stamp, text));
    } else if (spells_unix_time(text)) {
      times_.announce(clock_.require(text));
    } else {
      return false;
    }
    return true;
  }

  void add_row(const VmstatHeader& header) {
    std::span<const std::string_view> cells = words_;
    const std::string_view disk = header.of_disks ? cells.front() : "";
    cells = cells.subspan(header.of_disks ? 1 : 0);
    const std::string_view stamp = header.take_stamp(cells);
    if (!stamp.empty() && !read_date(stamp)) refuse_as_time(stamp);
    if (first_disk_.empty()) first_disk_ = disk;
    if (disk == first_disk_ || !stamp.empty()) time_ = times_.next();
    for (std::size_t i = 0; i < cells.size(); ++i)
      pass_.add({joined({host_, disk}), header.fields[i]}, time_, cells[i]);
  }

  Pass& pass_;
  TimeColumn clock_;
  ReportTimes times_;
  std::string host_;
  std::optional<VmstatHeader> header_;
  std::string first_disk_;
  double time_ = 0;
  Cells words_;
};

}  // namespace

// With anything but a time beside its numbers, it is a table of someone's own.
Parser vmstat_parser(Document& document) {
  std::optional<VmstatHeader> header;
  Cells words;
  for (const Document::Line& line : document.head) {
    std::string_view row = line.text;
    take_host(row);
    split_words(row, words);
    if (!header) {
      header = VmstatHeader::in(words);
    } else if (std::ranges::count_if(words, is_figure) >= std::ssize(header->fields)) {
      auto cells = std::span<const std::string_view>(words).subspan(header->of_disks ? 1 : 0);
      if (cells.size() < header->fields.size()) break;
      const std::string_view stamp = header->take_stamp(cells);
      if (!stamp.empty() && !parse_stamp(stamp) && !spells_unix_time(stamp)) break;
      return [&document](Pass& pass) {
        std::map<std::string, VmstatReader> readers;
        each_line(document, [&](std::string_view text) {
          const std::string host(take_host(text));
          if (readers.size() > Table::max_series)
            throw Error("over the limit of {} hosts", Table::max_series);
          if (!trim(text).empty())
            readers.try_emplace(host, document, pass, host).first->second.read(text);
        });
      };
    }
  }
  return nullptr;
}

}  // namespace foreload
