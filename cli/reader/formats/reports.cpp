#include "cli/reader/formats/reports.hpp"

#include <algorithm>
#include <utility>

namespace foreload {

bool is_figure(std::string_view word) {
  if (word.starts_with('-')) word.remove_prefix(1);
  return !word.empty() && is_digit(word.front());
}

std::optional<double> binary_size(std::string_view cell) {
  if (cell.empty() || is_digit(cell.back())) return std::nullopt;
  const auto power = std::string_view("kMGTPE").find(cell.back() == 'K' ? 'k' : cell.back());
  std::string digits(cell.substr(0, cell.size() - 1));
  std::ranges::replace(digits, ',', '.');
  const auto count = power == std::string_view::npos ? std::nullopt : to_number<double>(digits);
  return count && std::isfinite(*count) ? std::optional(*count * std::pow(1024, power + 1))
                                        : std::nullopt;
}

void add_binary(Pass& pass, const Label& label, double time, std::string_view cell) {
  if (const auto size = binary_size(cell)) return pass.add(label, time, *size, Dimension::bytes);
  pass.add(label, time, cell);
}

std::string_view date_in(std::string_view text) {
  constexpr std::string_view decoration = " \t[]*=-#|:,;";
  if (text.starts_with("zzz")) text.remove_prefix(3);
  text.remove_prefix(std::min(text.find_first_not_of(decoration), text.size()));
  return text.substr(0, text.find_last_not_of(decoration) + 1);
}

std::optional<Stamp> parse_date_line(std::string_view text) {
  if (auto stamp = parse_stamp(text); stamp || is_figure(text)) return stamp;
  take_word(text);
  return parse_stamp(trim(text));
}

bool has_clock(std::string_view line) {
  if (line.find("秒") != std::string_view::npos) return true;
  for (std::size_t i = 0; i + 5 < line.size(); ++i) {
    if (is_digit(line[i]) && line[i + 1] == ':' && line[i + 4] == ':' && is_digit(line[i + 5]))
      return true;
  }
  return false;
}

double read_date_line(TimeColumn& clock, Stamp stamp, std::string_view written) {
  if (!stamp.unclear_zone.empty()) clock.set_header_zone(std::exchange(stamp.unclear_zone, {}));
  return clock.read(stamp, written);
}

bool names_several_hosts(Document& document,
                         const std::function<std::string_view(std::string_view)>& host_in) {
  std::string first;
  bool several = false;
  each_line(document, [&](std::string_view line) {
    const std::string_view host = host_in(line);
    if (first.empty()) first = host;
    several |= !host.empty() && host != first;
  });
  return several;
}

double ReportTimes::next() {
  if (const auto time = std::exchange(announced_, std::nullopt)) {
    if (began_unannounced_)
      throw Error("this row has a time and the first rows have none; remove those");
    steps_since_ = 0;
    return last_announced_ = *time;
  }
  began_unannounced_ |= steps_since_ < 0;
  return last_announced_ + ++steps_since_ * document_.assumed_step();
}

void DayClock::pass(const Stamp& time_of_day) {
  // A clock that goes back by less has been set, or has left summer time.
  constexpr int back_at_midnight = 2 * 3600;
  constexpr int max_days = 20'000;
  const int second = time_of_day.second_of_day.value_or(0);
  if (std::exchange(previous_, second) - second > back_at_midnight && ++days_ > max_days)
    throw Error("the times of day run on for over {} days", max_days);
}

double DayClock::read(const Stamp& time_of_day, std::string_view written) {
  pass(time_of_day);
  Stamp stamp = date_;
  stamp.second_of_day = previous_ + 86400 * days_;
  stamp.utc_offset = time_of_day.utc_offset;
  clock_.set_header_zone(time_of_day.unclear_zone);
  return clock_.read(stamp, written);
}

}  // namespace foreload
