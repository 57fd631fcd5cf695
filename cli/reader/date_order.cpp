#include "cli/reader/date_order.hpp"

#include <algorithm>
#include <utility>

#include "core/text/error.hpp"

namespace foreload {

void DateOrderSurvey::Reading::add(const std::array<int, 3>& date) {
  const auto day = calendar_day(date, order);
  possible = possible && day;
  if (!day) return;
  const std::chrono::sys_days today =
      std::chrono::year(day->year == Stamp::no_year ? 2000 : day->year) / day->month / day->day;
  longest_jump = std::max(longest_jump, std::chrono::abs(today - previous.value_or(today)));
  previous = today;
  always_the_first &= day->day == 1;
}

void DateOrderSurvey::add(const Stamp& stamp) {
  if (!stamp.date || stamp.order) return;
  const std::array<int, 3> date = *stamp.date;
  for (Reading& reading : readings_) reading.add(date);
  // Nobody writes a two-digit year first with slashes.
  if (stamp.date_separator != '-') readings_.back().possible = false;
  order_matters_ |= date[0] != date[1] || readings_.back().possible;
  several_years_ |= previous_.value_or(date)[2] != date[2];
  several_a_day_ |= std::exchange(previous_, date) == date;
}

DateOrder DateOrderSurvey::order(std::optional<DateOrder> usual, Remarks& remarks) const {
  std::vector<Reading> readings = readings_;
  std::erase_if(readings, [](const Reading& reading) { return !reading.possible; });
  if (readings.empty())
    throw Error("some dates have the day first and some the month; make them alike");
  if (readings.size() == 1 || !order_matters_) return readings.front().order;

  const auto take = [&](const Reading& reading, std::string_view reason) {
    remarks.note(fmt::format("taking --date-order {}, {}", reading.flag, reason));
    return reading.order;
  };
  const auto customary = std::ranges::find(readings, usual, &Reading::order);
  if (customary != readings.end()) return take(*customary, "as this tool writes dates");

  // Rows that run on through midnight do not leap a month there, nor monthly ones a year.
  std::ranges::sort(readings, {}, &Reading::longest_jump);
  const auto best = readings[0].longest_jump.count();
  const auto next = readings[1].longest_jump.count();
  if (several_a_day_ && best == 1 && next > 1)
    return take(readings[0], "in which the days follow each other");
  if (several_years_ && readings[0].always_the_first && best <= 92 && next > 300)
    return take(readings[0], "in which the months follow each other");
  throw Error(
      "the dates could have the day or the month first; say which with --date-order dmy, "
      "mdy or ymd");
}

}  // namespace foreload
