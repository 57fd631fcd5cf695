#include "cli/reader/series_unit.hpp"

#include "core/text/strings.hpp"

namespace foreload {

SeriesUnit SeriesUnit::in_name(std::string_view name) {
  name = take_until(name, '{');
  SeriesUnit found;
  while (!name.empty()) {
    std::string word(take_while(name, is_letter));
    if (word.empty()) {
      if (name.front() == '%') found = {Dimension::percent, 1, "%"};
      name.remove_prefix(1);
      continue;
    }
    if (is_one_of(word, {"pct", "percent", "percentage", "pcent"}))
      found = {Dimension::percent, 1, word};
    if (word.size() < 2 || is_one_of(word, {"min", "us"})) continue;  // mostly minimum and user
    if (word.back() == 'b' && lowercase(word) == word) word.back() = 'B';
    const auto one = parse_quantity("1 " + word);
    if (!one || one->dimension == Dimension::none) continue;
    const bool per_second =
        word.ends_with("ps") || name.starts_with("/s") || name.starts_with("_per_sec");
    found = {one->dimension, one->value(), word, per_second};
  }
  return found;
}

}  // namespace foreload
