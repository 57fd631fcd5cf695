#include "offline/reader/formats/sysstat.hpp"

#include <algorithm>

namespace foreload {

std::optional<Banner> Banner::in(std::string_view line) {
  if (take_word(line) != "Linux" || take_word(line).empty()) return std::nullopt;
  const std::string_view host = take_word(line);
  if (!host.starts_with('(') || !host.ends_with(')')) return std::nullopt;
  const auto date = parse_stamp(trim(line.substr(0, line.find_first_of("_("))));
  if (!date || !date->date)
    throw Error("the date in {} is not understood; run the tool with LC_ALL=C", quote(trim(line)));
  return Banner{host.substr(1, host.size() - 2), *date};
}

bool has_banner(const Document& document) {
  return std::ranges::any_of(document.head, [](const Document::Line& line) {
    Cells words;
    split_words(line.text, words);
    return words.size() >= 4 && words[0] == "Linux" && is_figure(words[1]) &&
           words[2].starts_with('(') && words[2].ends_with(')');
  });
}

bool head_has_word(const Document& document, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(document.head, [&](const Document::Line& line) {
    Cells found;
    split_words(line.text, found);
    return std::ranges::find_first_of(found, words) != found.end();
  });
}

bool has_several_hosts(Document& document) {
  std::optional<std::string> first;
  bool several = false;
  each_line(document, [&](std::string_view line) {
    const auto banner = Banner::in(line);
    if (banner && !first) first = banner->host;
    several |= banner && first != banner->host;
  });
  return several;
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
