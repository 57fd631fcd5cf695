// `rrdtool fetch`.
//
//                  traffic_in       traffic_out
//   1707976800: 4.4065052590e+05              -nan

#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

bool is_fetched_time(std::string_view word) {
  return word.ends_with(':') && spells_unix_time(take_until(word, ':'));
}

void read_fetched(Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  std::vector<std::string> sources;
  Cells words;
  each_line(document, [&](std::string_view line) {
    split_words(line, words);
    if (!is_fetched_time(words[0])) {
      if (spells_unix_time(words[0])) throw ShortRow(0, sources.size());
      return sources.assign(words.begin(), words.end());
    }
    if (sources.empty()) sources = numbered(std::vector<std::string>(words.size() - 1, "value"));
    check_cell_count(words.size() - 1, sources.size());
    const double time = clock.require(take_until(words[0], ':'));
    for (std::size_t i = 0; i < sources.size(); ++i) {
      const std::string_view cell = words[i + 1];
      const bool unknown = cell == "U" || cell.starts_with("-nan") || cell.starts_with("-1.#");
      pass.add({"", sources[i]}, time, unknown ? "" : cell);
    }
  });
}

}  // namespace

Parser rrdtool_parser(Document& document) {
  for (const Document::Line& line :
       std::span(document.head).first(std::min<std::size_t>(3, document.head.size()))) {
    if (std::string_view text = line.text; is_fetched_time(take_word(text)))
      return [&document](Pass& pass) { read_fetched(document, pass); };
  }
  return nullptr;
}

}  // namespace foreload
