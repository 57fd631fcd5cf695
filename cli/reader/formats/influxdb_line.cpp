// InfluxDB's line protocol, as `influx_inspect export` and Telegraf write it.
//
//   cpu,host=web-1 usage_user=31.7,threads=412i 1710842400000000000

#include <algorithm>

#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

/// Like `take_until`, but a separator in quotes or after a backslash is none.
std::string_view take_unescaped(std::string_view& text, char separator) {
  std::size_t end = 0;
  for (bool quoted = false; end < text.size() && (quoted || text[end] != separator); ++end) {
    if (text[end] == '"') quoted = !quoted;
    if (text[end] == '\\') ++end;
  }
  const std::string_view taken = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return taken;
}

struct Point {
  std::string_view series;
  std::string_view fields;
  std::string_view time;

  static std::optional<Point> in(std::string_view line) {
    const Point point{take_unescaped(line, ' '), take_unescaped(line, ' '), trim(line)};
    const bool sound =
        point.fields.find('=') != std::string_view::npos && spells_unix_time(point.time);
    return sound ? std::optional(point) : std::nullopt;
  }
};

bool is_export_title(std::string_view line) {
  return line.starts_with('#') || line.starts_with("CREATE ");
}

void read_points(Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  each_line(document, [&](std::string_view line) {
    if (is_export_title(line)) return;
    auto point = Point::in(trim(line));
    if (!point) throw Error("{} is not a point with a time", quote(line));
    const double time = clock.require(point->time);
    std::string owner(point->series);
    std::ranges::replace(owner, ',', ' ');
    while (!point->fields.empty()) {
      std::string_view value = take_unescaped(point->fields, ',');
      const std::string_view field = take_unescaped(value, '=');
      if (value.ends_with('i') || value.ends_with('u')) value.remove_suffix(1);
      if (to_number<double>(value)) pass.add({owner, field}, time, value);
    }
  });
}

}  // namespace

Parser influxdb_line_parser(Document& document) {
  const auto first =
      std::ranges::find_if_not(document.head, is_export_title, &Document::Line::text);
  if (first == document.head.end() || !Point::in(trim(first->text))) return nullptr;
  return [&document](Pass& pass) { read_points(document, pass); };
}

}  // namespace foreload
