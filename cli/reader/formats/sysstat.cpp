#include "cli/reader/formats/sysstat.hpp"

#include <algorithm>

namespace foreload {

namespace {

/// A banner's host, and its date as written.
std::optional<std::pair<std::string_view, std::string_view>> parts_of_banner(
    std::string_view line) {
  const std::string_view system = take_word(line);
  if (system == "SunOS" || system == "AIX" || system == "HP-UX") {
    const std::string_view host = take_word(line);
    const std::string_view date = trim(line).substr(trim(line).find_last_of(" \t") + 1);
    return std::ranges::count(date, '/') == 2 ? std::optional(std::pair(host, date)) : std::nullopt;
  }
  if (system != "Linux" || !is_figure(take_word(line))) return std::nullopt;
  const std::string_view host = take_word(line);
  if (!host.starts_with('(') || !host.ends_with(')')) return std::nullopt;
  return std::pair(host.substr(1, host.size() - 2), trim(line.substr(0, line.find_first_of("_("))));
}

}  // namespace

std::optional<Banner> Banner::in(std::string_view line) {
  const auto parts = parts_of_banner(line);
  if (!parts) return std::nullopt;
  const auto& [host, written] = *parts;
  const auto date = parse_date_line(written);
  if (!date || !date->date)
    throw Error("the date {} is not understood; run the tool with LC_ALL=C", quote(written));
  return Banner{host, *date};
}

bool has_banner(const Document& document) {
  return std::ranges::any_of(
      document.head, [](const auto& line) { return parts_of_banner(line.text).has_value(); });
}

bool head_has_word(const Document& document, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(document.head, [&](const Document::Line& line) {
    Cells found;
    split_words(line.text, found);
    return std::ranges::find_first_of(found, words) != found.end();
  });
}

bool has_several_hosts(Document& document) {
  return names_several_hosts(document,
                             [](auto line) { return Banner::in(line).value_or(Banner{}).host; });
}

std::optional<DateOrder> order_of_locale(const Document& document) {
  const bool full_years = std::ranges::any_of(document.head, [](const Document::Line& line) {
    const auto date = Banner::in(line.text).value_or(Banner{}).date;
    return date.date && date.date_separator == '/' && (*date.date)[2] > 99;
  });
  return full_years && head_has_word(document, {"AM", "PM"}) ? std::optional(DateOrder::mdy)
                                                             : std::nullopt;
}

}  // namespace foreload
