// iostat: a report for each interval, with its time above it if `-t` was given.
//
//   07/23/24 16:05:00
//   avg-cpu:  %user  %idle
//             40.09  48.88
//   Device      r/s  %util
//   sda       15.40  11.48

#include <algorithm>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/sysstat.hpp"

namespace foreload {
namespace {

bool heads_devices(std::string_view word) {
  return word == "Device" || word == "Device:" || word == "Filesystem:";
}

class IostatReader {
 public:
  IostatReader(Document& document, Pass& pass, bool several_hosts)
      : pass_(pass),
        clock_(pass.clock(order_of_locale(document))),
        times_(document),
        several_hosts_(several_hosts) {}

  void read(std::string_view line) {
    if (const auto banner = Banner::in(line)) {
      day_clock_.emplace(clock_, banner->date);
      host_ = several_hosts_ ? banner->host : "";
      return end_report();
    }
    split_words(line, words_);
    if (words_[0] == "avg-cpu:" || heads_devices(words_[0]) || heads_devices(words_.back()))
      return begin_block();
    if (std::ranges::count_if(words_, is_figure) == std::ssize(fields_) && !fields_.empty() &&
        line.find(':') == std::string_view::npos && words_.size() <= fields_.size() + 1)
      return add_row();
    if (read_time(line)) return;
    if (has_clock(line)) refuse_as_time(trim(line));
    if (fields_.empty()) return;
    if (words_.size() == 1 && !is_figure(words_[0])) {
      wrapped_name_ = words_[0];  // old versions give a long name a line of its own
    } else if (std::ranges::any_of(words_, is_figure)) {
      add_row();
    }
  }

 private:
  enum class Names : std::uint8_t { none, first, last };

  void end_report() {
    first_block_.clear();
    fields_.clear();
  }

  bool read_time(std::string_view line) {
    line = date_in(line);
    const auto stamp = parse_date_line(line);
    if (!stamp || !stamp->second_of_day) return false;
    times_.announce(stamp->date || !day_clock_ ? read_date_line(clock_, *stamp, line)
                                               : day_clock_->read(*stamp, line));
    end_report();
    return true;
  }

  void begin_block() {
    names_ = heads_devices(words_.back()) ? Names::last : Names::first;
    if (words_[0] == "avg-cpu:") names_ = Names::none;
    words_.erase(names_ == Names::last ? words_.end() - 1 : words_.begin());
    fields_.assign(words_.begin(), words_.end());
    if (first_block_.empty() || first_block_ == fields_) {
      first_block_ = fields_;
      time_ = times_.next();
    }
  }

  void add_row() {
    std::string device = names_ == Names::none ? "avg-cpu" : std::exchange(wrapped_name_, {});
    if (device.empty()) {
      const auto name = names_ == Names::last ? words_.end() - 1 : words_.begin();
      device = *name;
      words_.erase(name);
    }
    check_cell_count(words_.size(), fields_.size());
    const std::string owner = joined({host_, device});
    for (std::size_t i = 0; i < fields_.size(); ++i)
      add_binary(pass_, {owner, fields_[i]}, time_, words_[i]);
  }

  Pass& pass_;
  TimeColumn clock_;
  std::optional<DayClock> day_clock_;
  ReportTimes times_;
  bool several_hosts_;
  std::string host_;
  double time_ = 0;
  std::vector<std::string> first_block_;  ///< whose return starts the next report
  std::vector<std::string> fields_;
  Names names_ = Names::none;
  std::string wrapped_name_;
  Cells words_;
};

}  // namespace

Parser iostat_parser(Document& document) {
  const bool has_marks = std::ranges::any_of(document.head, [](const Document::Line& line) {
    Cells words;
    split_words(line.text, words);
    const bool has_rates =
        std::ranges::any_of(words, [](auto word) { return word.ends_with("/s"); });
    return words[0] == "avg-cpu:" ||
           (has_rates && (heads_devices(words[0]) || heads_devices(words.back())) &&
            !is_one_of(words[0], {"time", "date", "timestamp"}));
  });
  if (!has_marks) return nullptr;
  const bool several_hosts = has_several_hosts(document);
  return [&document, several_hosts](Pass& pass) {
    IostatReader reader(document, pass, several_hosts);
    each_line(document, [&](std::string_view line) { reader.read(line); });
  };
}

}  // namespace foreload
