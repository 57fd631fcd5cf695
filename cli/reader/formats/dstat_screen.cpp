// What dstat prints. Bars part its groups, and a group's name stands over its columns.
//
//   ----system---- --total-cpu-usage-- -net/total-
//        time     |usr sys idl wai stl| recv  send
//   25-06 11:40:00| 55   8  37   0   0|   0  1409k

#include <algorithm>

#include "cli/reader/formats/dstat.hpp"
#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

bool is_line_of_groups(std::string_view line) {
  Cells words;
  split_words(line, words);
  return words[0].starts_with('-') && !is_figure(words[0]) && !is_rule(line) &&
         line.find('|') == std::string_view::npos;
}

std::string name_among_dashes(std::string_view text) {
  std::string name(text.substr(0, 200));
  std::ranges::replace(name, '-', ' ');
  return std::string(trim(name));
}

class DstatScreen {
 public:
  DstatScreen(Document& document, Pass& pass) : rows_(document, pass) {}

  void read(std::string_view line) {
    if (is_line_of_groups(line)) {
      groups_ = line;
    } else if (!groups_.empty()) {
      read_header(line);
      groups_.clear();
    } else if (!parts_.empty()) {
      read_row(line.substr(0, line.find(" missed ")));
    }
  }

 private:
  /// What lies between two bars.
  struct Part {
    std::size_t columns;
    bool is_text;  ///< a time, or the name of a process
  };

  /// A colon parts the disks or the processors of one group. A `>` ends a line that was cut.
  static void split_part(std::string_view part, Cells& words) {
    const auto parts_words = [](char c) { return is_space(c) || c == ':' || c == '>'; };
    while (take_while(part, parts_words), !part.empty())
      words.push_back(take_while(part, std::not_fn(parts_words)));
  }

  void read_header(const std::string_view line) {
    parts_.clear();
    std::vector<DstatColumn> columns;
    for (std::string_view rest = line; !rest.empty();) {
      std::string_view part = take_until(rest, '|');
      if (part.find("process") != std::string_view::npos) {
        parts_.push_back({1, true});
        columns.emplace_back();
        continue;
      }
      parts_.push_back({0, trim(part).ends_with("time")});
      while (!part.empty()) {
        const std::string_view member = take_until(part, ':');
        const auto place = static_cast<std::size_t>(member.data() - line.data());
        const std::string group = name_among_dashes(
            std::string_view(groups_).substr(std::min(place, groups_.size()), member.size()));
        cells_.clear();
        split_part(member, cells_);
        for (const std::string_view field : cells_) columns.push_back({group, std::string(field)});
        parts_.back().columns += cells_.size();
      }
    }
    rows_.set_columns(std::move(columns));
  }

  void read_row(std::string_view line) {
    if (std::ranges::count(line, '|') + 1 < std::ssize(parts_)) {
      if (is_figure(trim(line))) throw ShortRow(0, rows_.width());
      return;  // a message
    }
    cells_.clear();
    for (const Part& part : parts_) {
      const std::size_t before = cells_.size();
      const std::string_view text = take_until(line, '|');
      if (part.is_text) {
        cells_.push_back(trim(text));
      } else {
        split_part(text, cells_);
      }
      // pcp-dstat leaves blank the rates that it does not know yet.
      if (cells_.size() < before + part.columns) cells_.resize(before);
      if (cells_.size() > before + part.columns)
        throw Error("{} has too many cells for its group", quote(text));
      cells_.resize(before + part.columns);
    }
    rows_.add(cells_);
  }

  DstatRows rows_;
  std::string groups_;
  std::vector<Part> parts_;
  Cells cells_;
};

}  // namespace

Parser dstat_screen_parser(Document& document) {
  const auto header =
      std::ranges::adjacent_find(document.head, [](const auto& above, const auto& below) {
        const bool only_names =
            std::ranges::none_of(below.text, [](char c) { return c == ',' || c == '.'; });
        return is_line_of_groups(above.text) && only_names &&
               (below.text.find('|') != std::string::npos ||
                below.text.find("usr sys") != std::string::npos);
      });
  if (header == document.head.end()) return nullptr;
  return [&document](Pass& pass) {
    DstatScreen screen(document, pass);
    each_line(document, [&](std::string_view line) { screen.read(line); });
  };
}

}  // namespace foreload
