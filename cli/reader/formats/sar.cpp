// sar, mpstat and pidstat: sections of rows that each start with a time of day.
//
//   Linux 6.1.0 (web-1)  03/21/2024  _x86_64_  (4 CPU)
//   06:00:01 AM  IFACE  rxpck/s  txpck/s
//   06:10:01 AM   eth0   643.31   561.58

#include <algorithm>
#include <map>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/sysstat.hpp"

namespace foreload {
namespace {

/// How many of a line's first words are its time: `15:20:10`, `03:20:10 PM IST`, `15시 20분 10초`.
std::size_t words_of_clock(const Cells& words) {
  if (cell_at(words, 2).ends_with("초")) return 3;
  const std::size_t count = is_one_of(cell_at(words, 1), {"am", "pm", "a.m.", "p.m."}) ? 2 : 1;
  const std::string_view next = cell_at(words, count);
  const bool is_zone = next.size() >= 3 && next.size() <= 4 && next != "BAT" &&
                       (next == "UTC" || next.ends_with('T')) &&
                       std::ranges::all_of(next, [](char c) { return c >= 'A' && c <= 'Z'; });
  return is_zone ? count + 1 : count;
}

/// In Finnish it has dots, as a date has elsewhere.
Stamp time_of_day(std::string_view written) {
  if (written.size() != 8 || written[2] != '.') return parse_stamp(written).value_or(Stamp());
  std::string clock(written);
  std::ranges::replace(clock, '.', ':');
  return {.date = {},
          .order = {},
          .second_of_day = parse_stamp(clock).value_or(Stamp()).second_of_day,
          .utc_offset = {},
          .unclear_zone = {}};
}

class SarReader {
 public:
  SarReader(Pass& pass, std::optional<DateOrder> usual, bool several_hosts)
      : pass_(pass), clock_(pass.clock(usual)), several_hosts_(several_hosts) {}

  void read(std::string_view line) {
    if (const auto banner = Banner::in(line)) {
      date_ = banner->date;
      host_ = several_hosts_ ? banner->host : "";
      clocks_.clear();
      section_clock_ = nullptr;
      return;
    }
    split_words(line, words_);
    if (!date_) return;
    if (words_.size() > 2 && words_[0] == "#" && words_[1] == "Time")  // of pidstat -h
      return begin_section(std::span(words_).subspan(2), *date_, Stamp());
    // Other systems than Linux give the time only for the first of its rows.
    if (is_space(line[0]) && last_time_ && words_.size() == columns_.size() &&
        words_[0].find(':') == std::string_view::npos)
      return add_row(words_, *last_time_);
    last_time_.reset();
    if (to_number<short>(words_[0]) && is_space(line[0])) return;  // their averages
    if (!is_digit(words_[0][0])) return;  // an average, in whatever language

    const std::size_t clock_words = words_of_clock(words_);
    const std::string_view written = spanning(words_[0], words_[clock_words - 1]);
    const auto cells = std::span(words_).subspan(clock_words);
    if (cells.empty()) throw ShortRow(0, columns_.size());
    if (cells[0] == "LINUX" || cells[0] == "COM") return;  // a restart, or a comment

    const bool is_unix_time = spells_unix_time(written);
    const Stamp time = time_of_day(written);
    if (!is_unix_time && (!time.second_of_day || time.date)) refuse_as_time(written);
    const auto is_value = [](auto word) { return is_figure(word) && !word.ends_with("/s"); };
    if (std::ranges::none_of(cells, is_value)) return begin_section(cells, *date_, time);
    if (section_clock_ == nullptr) throw Error("this row has no header above it");
    last_time_ = is_unix_time ? clock_.require(written) : section_clock_->read(time, written);
    add_row(cells, *last_time_);
  }

 private:
  enum class Role : std::uint8_t { value, label, unused };

  struct Column {
    std::string name;
    Role role;
  };

  static Role role_of(std::string_view name, bool of_processes) {
    const auto is = [&](std::initializer_list<std::string_view> names) {
      return std::ranges::count(names, name) > 0;
    };
    // A process's CPU is only the one that it last ran on.
    if (is({"UID", "USER", "policy", "status"}) || (of_processes && name == "CPU"))
      return Role::unused;
    return is({"CPU",        "CORE",       "SOCK",   "NODE",    "IFACE", "DEV",   "TTY", "INTR",
               "FILESYSTEM", "MOUNTPOINT", "FCHOST", "FAN",     "TEMP",  "IN",    "BAT", "DEVICE",
               "PID",        "TGID",       "TID",    "Command", "cpu",   "device"})
               ? Role::label
               : Role::value;
  }

  void begin_section(std::span<const std::string_view> header, const Stamp& date,
                     const Stamp& time) {
    columns_.clear();
    for (const std::string_view name : header)
      columns_.push_back({std::string(name), role_of(name, header.back() == "Command")});
    const auto name_of_first = [&](Role role) {
      const auto column = std::ranges::find(columns_, role, &Column::role);
      return column == columns_.end() ? "" : column->name.substr(0, 64);
    };
    const std::string label = name_of_first(Role::label);
    const std::string first = name_of_first(Role::value);

    // Sections follow each other or take turns, so each meets midnight by itself.
    const auto [entry, is_new] = clocks_.try_emplace(joined({label, first}), clock_, date);
    section_clock_ = &entry->second;
    if (is_new) section_clock_->pass(time);

    // Both NFS and TCP have a `retrans/s`. The second goes by its section's first column too.
    for (Column& column : columns_) {
      if (column.role == Role::value &&
          sections_.try_emplace(joined({label, column.name}), first).first->second != first)
        column.name += fmt::format(" (with {})", first);
    }
    if (sections_.size() + clocks_.size() > Table::max_listed_series)
      throw Error("over the limit of {} series in one file", Table::max_listed_series);
  }

  void add_row(std::span<std::string_view> cells, double time) {
    if (columns_.front().name == "BUS") return;  // a list of USB devices
    if (cells.size() > columns_.size() && columns_.back().role == Role::label) {
      cells[columns_.size() - 1] = spanning(cells[columns_.size() - 1], cells.back());
      cells = cells.first(columns_.size());
    }
    check_cell_count(cells.size(), columns_.size());

    std::string owner;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto& [name, role] = columns_[i];
      if (role != Role::label || cells[i] == "-") continue;
      const bool needs_name = (is_figure(cells[i]) && !name.ends_with("ID")) || name == "NODE";
      constexpr std::size_t max_command = 200;
      owner = name == "Command" ? joined({cells[i].substr(0, max_command), owner})
                                : joined({owner, needs_name ? name : "", cells[i]});
      if (owner.size() > 4 * max_command) throw Error("{} is too long a name", quote(owner));
    }
    owner = joined({host_, owner});
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (columns_[i].role == Role::value)
        add_binary(pass_, {owner, columns_[i].name}, time, cells[i]);
    }
  }

  Pass& pass_;
  TimeColumn clock_;
  bool several_hosts_;
  std::optional<Stamp> date_;
  std::string host_;
  std::map<std::string, DayClock> clocks_;       ///< by section
  std::map<std::string, std::string> sections_;  ///< by column, the first that had it
  DayClock* section_clock_ = nullptr;
  std::vector<Column> columns_;
  std::optional<double> last_time_;  ///< if the line above was a row
  Cells words_;
};

}  // namespace

Parser sar_parser(Document& document) {
  // A banner may also be the title of another tool's table.
  const auto is_timed_header = [](const Document::Line& line) {
    Cells words;
    split_words(line.text, words);
    if (words[0] == "#") return cell_at(words, 1) == "Time";
    return is_digit(words[0][0]) && words.size() > words_of_clock(words) &&
           !is_figure(words[words_of_clock(words)]);
  };
  if (!has_banner(document) || std::ranges::none_of(document.head, is_timed_header)) return nullptr;
  const bool several_hosts = has_several_hosts(document);
  return [&document, several_hosts](Pass& pass) {
    SarReader reader(pass, order_of_locale(document), several_hosts);
    each_line(document, [&](std::string_view line) { reader.read(line); });
  };
}

Parser pidstat_parser(Document& document) {
  return head_has_word(document, {"PID", "TGID"}) ? sar_parser(document) : nullptr;
}

}  // namespace foreload
