#pragma once

#include <chrono>
#include <optional>
#include <vector>

#include "cli/reader/remarks.hpp"
#include "core/text/stamp.hpp"

namespace foreload {

/// Learns from all the dates of a file whether the day or the month comes first.
class DateOrderSurvey {
 public:
  void add(const Stamp& stamp);

  /// `usual` is the order of the tool that wrote the file. Throws Error if that is left open.
  DateOrder order(std::optional<DateOrder> usual, Remarks& remarks) const;

 private:
  /// One way to read the dates, and how it has fared.
  struct Reading {
    DateOrder order;
    std::string_view flag;
    bool possible = true;
    std::optional<std::chrono::sys_days> previous{};
    std::chrono::days longest_jump{};
    bool always_the_first = true;  ///< of a month

    void add(const std::array<int, 3>& date);
  };

  std::vector<Reading> readings_{
      {DateOrder::dmy, "dmy"}, {DateOrder::mdy, "mdy"}, {DateOrder::ymd, "ymd"}};
  std::optional<std::array<int, 3>> previous_;
  bool order_matters_ = false;
  bool several_a_day_ = false;
  bool several_years_ = false;
};

}  // namespace foreload
