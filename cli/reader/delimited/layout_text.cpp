#include <fmt/format.h>

#include "cli/reader/delimited/layout.hpp"
#include "core/text/strings.hpp"

namespace foreload {

std::vector<std::string> Layout::describe() const {
  const auto named = [&](const auto& columns, auto index_of) {
    std::vector<std::string> names;
    for (const auto& column : columns) {
      const std::size_t index = std::invoke(index_of, column);
      names.push_back(index < header.size() && !header[index].empty()
                          ? quote(header[index])
                          : fmt::format("column {}", index + 1));
    }
    return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
  };
  std::vector<std::size_t> times = date_parts;
  for (const auto& column : {time_column, clock_column}) {
    if (column && date_parts.empty()) times.push_back(*column);
  }
  constexpr std::array separators{"commas", "semicolons", "tabs", "bars", "blanks"};
  constexpr std::array units{"s", "ms", "us", "ns", "excel"};
  constexpr std::array orders{"dmy", "mdy", "ymd"};
  const std::size_t separator = std::string_view(",;\t| ").find(splitter.separator);

  std::vector<std::string> lines{
      fmt::format("rows: from line {}, {} between {}", first_data_line, counted(width, "cell"),
                  separator < separators.size() ? separators.at(separator)
                                                : quote({&splitter.separator, 1})),
      "--time-column: " + named(times, std::identity()), "--key: " + named(keys, std::identity())};
  if (time_unit && *time_unit < TimeUnit::months)
    lines.push_back(fmt::format("--time-unit: {}", units.at(static_cast<std::size_t>(*time_unit))));
  if (date_order)
    lines.push_back(
        fmt::format("--date-order: {}", orders.at(static_cast<std::size_t>(*date_order))));
  if (!decimal_marks.empty())
    lines.push_back(fmt::format(
        "--decimal: {}", std::ranges::count(decimal_marks, std::optional(DecimalMark::comma)) > 0
                             ? "comma"
                             : "point"));
  if (!unread.empty()) lines.push_back("text, and not read: " + named(unread, &Column::index));
  return lines;
}

}  // namespace foreload
