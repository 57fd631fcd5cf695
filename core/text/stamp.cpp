#include "core/text/stamp.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "core/text/calendar_names.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr int hour = 3600;
constexpr std::size_t max_stamp = 100;

/// Only abbreviations with one meaning.
std::optional<int> offset_of_zone(std::string_view name) {
  constexpr auto hours = std::to_array<std::pair<std::string_view, int>>(
      {{"z", 0},    {"utc", 0},  {"gmt", 0},   {"wet", 0},   {"west", 1},  {"cet", 1},
       {"cest", 2}, {"eet", 2},  {"eest", 3},  {"msk", 3},   {"hkt", 8},   {"sgt", 8},
       {"jst", 9},  {"kst", 9},  {"aest", 10}, {"aedt", 11}, {"nzst", 12}, {"nzdt", 13},
       {"edt", -4}, {"est", -5}, {"mdt", -6},  {"mst", -7},  {"pdt", -7},  {"pst", -8}});
  for (const auto& [known, offset] : hours) {
    if (equal_ignoring_case(name, known)) return offset * hour;
  }
  return std::nullopt;
}

int value_of(std::string_view digits) {
  return to_number<int>(digits).value_or(0);
}

/// Takes the parts of a stamp in whatever order they come. Each `take` says if it made sense.
class StampParser {
 public:
  explicit StampParser(std::string_view text) : rest_(text) {}

  std::optional<Stamp> parse() {
    while (!rest_.empty()) {
      if (!take_part()) return std::nullopt;
    }
    if (afternoon_) {
      if (stamp_.second_of_day.value_or(13 * hour) >= 13 * hour) return std::nullopt;
      stamp_.second_of_day =
          stamp_.second_of_day.value_or(0) % (12 * hour) + (*afternoon_ ? 12 * hour : 0);
    }
    if (count_ == 0 && month_ == 0)
      return stamp_.second_of_day ? std::optional(stamp_) : std::nullopt;
    return (month_ > 0 ? settle_named_date() : settle_numeric_date()) ? std::optional(stamp_)
                                                                      : std::nullopt;
  }

 private:
  bool take_part() {
    const char next = rest_.front();
    if (is_digit(next)) return take_number();
    if (starts_with_letter(rest_)) return take_word();
    if ((next == '+' || next == '-') && stamp_.second_of_day && take_offset()) return true;
    if ((next == '(' || next == '[') && stamp_.utc_offset) {  // the zone's name, after its offset
      rest_ = {};
      return true;
    }
    if (std::string_view(" \t,;\"'-/.:_@").find(next) != std::string_view::npos) {
      if (count_ == 1 && stamp_.date_separator == 0) stamp_.date_separator = next;
      after_space_ = next == ' ';
      rest_.remove_prefix(1);
      return true;
    }
    if (skip_east_asian_weekday()) return true;
    if (skip_any({"午前", "上午", "오전"})) return set_half_of_day(false);
    if (skip_any({"午後", "下午", "오후"})) return set_half_of_day(true);
    if (!skip_any({"年", "년"})) return skip_any({"月", "월", "日", "일", "\u00A0", "\u202F"});
    stamp_.date_separator = '-';
    return true;
  }

  /// `木曜日`, `星期四` or `(목)`.
  bool skip_east_asian_weekday() {
    constexpr std::size_t character = 3;
    const bool bracketed =
        rest_.starts_with('(') && rest_.find(')') <= 1 + 2 * character && count_ == 3;
    const bool named = rest_.starts_with("星期") || rest_.find("曜日") == character;
    if (bracketed) take_until(rest_, ')');
    if (named && !bracketed) rest_.remove_prefix(std::min(rest_.size(), 3 * character));
    return bracketed || named;
  }

  bool set_half_of_day(bool afternoon) { return !std::exchange(afternoon_, afternoon); }

  bool skip_any(std::initializer_list<std::string_view> texts) {
    return std::ranges::any_of(texts, [&](std::string_view text) { return skip(text); });
  }

  /// Takes the number before one of these units, as Chinese, Japanese and Korean clocks have them.
  std::string_view digits_before(std::initializer_list<std::string_view> units) {
    take_while(rest_, is_space);
    const std::string_view digits = take_while(rest_, is_digit);
    return skip_any(units) ? digits : "";
  }

  bool skip(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  /// Takes the separator and the digits after it, if that is what comes next.
  std::string_view digits_after(char separator) {
    if (rest_.size() < 2 || rest_[0] != separator || !is_digit(rest_[1])) return {};
    rest_.remove_prefix(1);
    return take_while(rest_, is_digit);
  }

  bool take_number() {
    std::string_view digits = take_while(rest_, is_digit);
    if (count_ == 0 && digits.size() >= 8 && digits.size() <= 14 && digits.size() % 2 == 0) {
      numbers_ = {digits.substr(0, 4), digits.substr(4, 2), digits.substr(6, 2)};
      count_ = 3;
      stamp_.date_separator = '-';
      digits.remove_prefix(8);
      compact_ = digits.empty();
      if (compact_) return digits_start_a_year(numbers_[0]);
      return digits_start_a_year(numbers_[0]) && take_compact_clock(digits);
    }
    if (compact_ && !after_space_ && digits.size() >= 4) return take_compact_clock(digits);

    if (digits.size() <= 2 && skip_any({"時", "时", "시"})) {
      const std::string_view minutes = digits_before({"分", "분"});
      return set_clock(digits, minutes, digits_before({"秒", "초"}));
    }

    // A colon marks a time of day. So do dots and dashes, once the date is complete.
    const char next = rest_.empty() ? ' ' : rest_.front();
    if (digits.size() <= 2 && (next == ':' || (count_ == 3 && (next == '.' || next == '-')))) {
      const std::string_view minutes = digits_after(next);
      const std::string_view seconds = digits_after(next);
      return (next == ':' || !seconds.empty()) && set_clock(digits, minutes, seconds);
    }
    if (count_ == 3 || digits.size() == 3 || digits.size() > 4) return false;
    numbers_[count_++] = digits;
    return true;
  }

  static bool digits_start_a_year(std::string_view digits) {
    return digits.starts_with("19") || digits.starts_with("20");
  }

  bool take_compact_clock(std::string_view digits) {
    if (digits.size() == 2) return set_clock(digits, "00", "");
    return set_clock(digits.substr(0, 2), digits.substr(2, 2), digits.substr(4));
  }

  bool set_clock(std::string_view hours, std::string_view minutes, std::string_view seconds) {
    if (stamp_.second_of_day || minutes.size() != 2 || seconds.size() > 2) return false;
    if (value_of(hours) > 24 || value_of(minutes) > 59 || value_of(seconds) > 60) return false;
    stamp_.second_of_day = value_of(hours) * hour + value_of(minutes) * 60 + value_of(seconds);
    after_space_ = false;

    std::string_view fraction = seconds.empty() ? "" : digits_after('.');
    if (fraction.empty() && !seconds.empty()) fraction = digits_after(',');
    for (std::size_t i = fraction.size(); i-- > 0;) {
      stamp_.fraction = (stamp_.fraction + (fraction[i] - '0')) / 10;
    }
    return true;
  }

  bool take_offset() {
    const std::string_view before = rest_;
    const char sign = rest_.front();
    std::string_view hours = digits_after(sign);
    std::string_view minutes = hours.size() == 4 ? hours.substr(2) : digits_after(':');
    if (hours.size() == 4) hours.remove_suffix(2);
    // After a space, a bare -12 is more likely the next column.
    const bool lone_number = minutes.empty() && after_space_ && sign == '-';
    if (hours.empty() || hours.size() > 2 || value_of(hours) > 14 || value_of(minutes) > 59 ||
        lone_number) {
      rest_ = before;
      return false;
    }
    stamp_.utc_offset = (sign == '-' ? -1 : 1) * (value_of(hours) * hour + value_of(minutes) * 60);
    return true;
  }

  bool take_word() {
    const std::string_view word = take_letters(rest_);
    after_space_ = false;
    if (is_one_of(word, {"t", "at", "of", "st", "nd", "rd", "th", "de"})) return true;
    if (is_one_of(word, {"am", "pm"}) ||
        (is_one_of(word, {"a", "p"}) && skip_any({".m.", ". m.", ".\u00A0m."})))
      return stamp_.second_of_day && set_half_of_day(is_one_of(word.substr(0, 1), {"p"}));
    if (const auto month = month_named(word)) {
      // In "mar. 5 mars" the first is Tuesday.
      const bool is_only_month = std::exchange(month_, month->number) == 0 || may_be_weekday_;
      may_be_weekday_ = count_ == 0 && is_one_of(word, {"mar"}) && !may_be_weekday_;
      foreign_ |= !month->english;
      return is_only_month;
    }
    if (names_a_weekday(word, count_ == 0 && !stamp_.second_of_day)) return true;
    if (!stamp_.second_of_day) return false;
    if (const auto offset = offset_of_zone(word)) {
      stamp_.utc_offset = stamp_.utc_offset.value_or(*offset);
      return true;
    }
    if (!stamp_.utc_offset) stamp_.unclear_zone = word;
    return word.size() >= 3 && word.size() <= 5 && word.ends_with('T');
  }

  bool settle_named_date() {
    // In other languages, only a year tells a date from a label such as "set 1".
    if (count_ == 0 || count_ == 3 || (foreign_ && count_ < 2)) return false;
    if (numbers_[0].size() == 4) std::swap(numbers_[0], numbers_[1]);
    stamp_.date = {value_of(numbers_[0]), month_,
                   count_ == 2 ? value_of(numbers_[1]) : Stamp::no_year};
    stamp_.order = DateOrder::dmy;
    return calendar_day(*stamp_.date, DateOrder::dmy).has_value();
  }

  bool settle_numeric_date() {
    const bool punctuated =
        std::string_view("-/.").find(stamp_.date_separator) != std::string_view::npos;
    if (!punctuated || count_ < (stamp_.second_of_day ? 2U : 3U)) return false;
    const std::array date{value_of(numbers_[0]), value_of(numbers_[1]),
                          count_ == 3 ? value_of(numbers_[2]) : Stamp::no_year};
    stamp_.date = date;
    if (numbers_[0].size() == 4) {
      stamp_.order = DateOrder::ymd;
    } else if (stamp_.date_separator == '.' && calendar_day(date, DateOrder::dmy)) {
      stamp_.order = DateOrder::dmy;  // no country writes the month first with dots
    }
    if (stamp_.order) return calendar_day(date, *stamp_.order).has_value();
    return std::ranges::any_of(std::array{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd},
                               [&](auto order) { return calendar_day(date, order).has_value(); });
  }

  std::string_view rest_;
  Stamp stamp_;
  std::array<std::string_view, 3> numbers_;
  std::size_t count_ = 0;
  int month_ = 0;
  bool compact_ = false;  ///< the date was eight digits, so the time may be six
  bool after_space_ = false;
  std::optional<bool> afternoon_;  ///< of a 12-hour clock
  bool foreign_ = false;
  bool may_be_weekday_ = false;
};

}  // namespace

std::optional<Stamp> parse_stamp(std::string_view text) {
  if (text.size() > max_stamp) return std::nullopt;
  for (const std::string_view between : {" - ", " \u2013 "}) {
    const std::size_t dash = text.find(between);
    if (dash == std::string_view::npos) continue;
    const auto from = StampParser(text.substr(0, dash)).parse();
    const auto to = from ? StampParser(text.substr(dash + between.size())).parse() : std::nullopt;
    if (from && to && (from->second_of_day || to->date)) return from;
  }
  return StampParser(text).parse();
}

std::optional<Stamp> parse_month(std::string_view text) {
  const auto take_part = [&] {
    const auto part = starts_with_letter(text) ? take_letters(text) : take_while(text, is_digit);
    for (const std::string_view mark :
         {".", ",", " ", "-", "/", "'", "年", "月", "년", "월", " ", "\u00A0"}) {
      if (text.starts_with(mark)) text.remove_prefix(mark.size());
    }
    return part;
  };
  std::string_view year = take_part();
  if (year.size() == 4 && text.size() == 3 && text[0] == 'M' && is_digit(text[1]))
    text.remove_prefix(1);
  std::string_view month = take_part();
  if (month.empty() && year.size() == 6) {
    month = year.substr(4);
    year.remove_suffix(2);
  }
  if (!month_named(month) && (month_named(year) || month.size() == 4)) std::swap(year, month);
  const auto named = month_named(month);
  const bool is_year = year.size() == 4 ? year.starts_with("19") || year.starts_with("20")
                                        : year.size() == 2 && named;
  if (!text.empty() || !is_year || !to_number<int>(year) || (!named && month.size() > 2))
    return std::nullopt;
  Stamp stamp;
  stamp.date = {value_of(year), named ? named->number : value_of(month), 1};
  stamp.order = DateOrder::ymd;
  return calendar_day(*stamp.date, DateOrder::ymd) ? std::optional(stamp) : std::nullopt;
}

std::optional<CalendarDay> calendar_day(const std::array<int, 3>& date, DateOrder order) {
  CalendarDay day{date[2], date[1], date[0]};
  if (order == DateOrder::mdy) std::swap(day.month, day.day);
  if (order == DateOrder::ymd) std::swap(day.year, day.day);
  if (day.year >= 0 && day.year < 100) day.year += day.year < 69 ? 2000 : 1900;  // as POSIX does

  constexpr int leap_year = 2000;
  if (day.month < 1 || day.month > 12 || day.day < 1 || day.day > 31) return std::nullopt;
  const auto civil =
      std::chrono::year(day.year == Stamp::no_year ? leap_year : day.year) / day.month / day.day;
  return civil.ok() ? std::optional(day) : std::nullopt;
}

}  // namespace foreload
