#include "cli/reader/document.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Without the escape sequences that a tool writes for a terminal. It may point into `buffer`.
std::string_view uncoloured(std::string_view line, std::string& buffer) {
  if (line.find('\x1B') == std::string_view::npos) return line;
  for (buffer.clear(); buffer += take_until(line, '\x1B'), !line.empty();) {
    if (line.starts_with('[')) take_while(line, std::not_fn(is_letter));
    if (!line.empty()) line.remove_prefix(1);
  }
  return buffer;
}

bool starts_as_json(std::string_view text) {
  if (text.starts_with('[')) text = trim(text.substr(1));
  return text.starts_with('{') || text == "]";
}

}  // namespace

Document::Document(const std::string& path, ReadOptions asked)
    : options(std::move(asked)), source(path, options), remarks(source.name(), options.log) {
  TextCursor(source).append_to(start);
  start = std::string(trim(without_mark(start)));
  is_json = starts_as_json(start);
  if (is_json || start.starts_with("<?xml")) return;

  constexpr std::size_t max_lines = 40;
  constexpr std::size_t enough_bytes = 256 << 10;
  Lines lines(source);
  std::string buffer;
  for (std::size_t bytes = 0; head.size() < max_lines && bytes < enough_bytes;) {
    const auto line = lines.next();
    if (!line) break;
    bytes += line->size();
    const std::string_view text = uncoloured(*line, buffer);
    if (!trim(text).empty()) head.push_back({lines.number(), std::string(text)});
  }
}

double Document::assumed_step() {
  if (!options.step)
    remarks.note("taking rows that have no time to be 1s apart (change that with --step)");
  return options.step.value_or(Seconds(1)).count();
}

void each_line(Document& document, const std::function<void(std::string_view)>& use,
               bool joins_quoted) {
  Lines lines(document.source);
  std::string buffer;
  while (const auto line = joins_quoted ? lines.next_row() : lines.next()) {
    const std::size_t number = lines.number();
    try {
      if (const auto text = uncoloured(*line, buffer); !trim(text).empty()) use(text);
    } catch (const ShortRow& row) {
      if (lines.next()) {
        throw Error("{}:{}: only {} of the table's {} cells; remove the row",
                    document.source.name(), number, row.cells, row.expected);
      }
      document.remarks.warn(fmt::format("passing over line {}, which is cut short", number));
    } catch (const Error& error) {
      throw Error("{}:{}: {}", document.source.name(), number, error.what());
    }
  }
}

}  // namespace foreload
