#include "collectors/query/points.hpp"

#include <cmath>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Removes this character and the spaces before it, if it comes next.
bool take_mark(std::string_view& text, char mark) {
  const std::size_t at = text.starts_with(mark) ? 0 : text.find_first_not_of(" \t\r\n");
  if (at == std::string_view::npos || text[at] != mark) return false;
  text.remove_prefix(at + 1);
  return true;
}

void expect_mark(std::string_view& text, char mark) {
  if (take_mark(text, mark)) return;
  throw Error("not an answer from /api/v1/query_range: a list of points {}",
              trim(text).empty()
                  ? "is cut short"
                  : fmt::format("lacks '{}' before {}", mark, quote(text.substr(0, 20))));
}

/// In quotes or not. NaN, null and the infinities are gaps.
double take_number(std::string_view& text) {
  std::string_view word = take_mark(text, '"')
                              ? take_until(text, '"')
                              : trim(take_while(text, [](char c) { return c != ',' && c != ']'; }));
  if (text.empty()) expect_mark(text, ']');
  const auto number =
      word == "null" ? NAN : to_number<double>(word.substr(word.starts_with('+') ? 1 : 0));
  if (number && !std::isfinite(*number)) return NAN;
  if (!number || std::abs(*number) > max_magnitude)
    throw Error("{} is not a number within ±{}", quote(word), max_magnitude);
  return *number;
}

/// From after the list's opening bracket.
std::vector<Sample> take_points(std::string_view& text) {
  std::vector<Sample> points;
  while (!take_mark(text, ']')) {
    if (!points.empty()) expect_mark(text, ',');
    expect_mark(text, '[');
    const double time = take_number(text);
    if (!(std::abs(time) < 1e12)) throw Error("{} is not a time", time);
    expect_mark(text, ',');
    points.push_back({time, take_number(text)});
    expect_mark(text, ']');
  }
  points.shrink_to_fit();
  return points;
}

/// The length of the string that the text begins with, or of all that is left if it has no end.
std::size_t quoted_length(std::string_view text) {
  std::size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2U : 1U;
  return std::min(at + 1, text.size());
}

}  // namespace

ExtractedSamples extract_samples(std::string_view json) {
  ExtractedSamples extracted;
  while (true) {
    extracted.json += take_while(json, [](char c) { return c != '"'; });
    if (json.empty()) return extracted;
    const std::string_view quoted = json.substr(0, quoted_length(json));
    extracted.json += quoted;
    json.remove_prefix(quoted.size());
    std::string_view rest = json;
    if (quoted != R"("values")" || !take_mark(rest, ':') || !take_mark(rest, '[')) continue;
    extracted.json += fmt::format(":[{}]", extracted.series.size());
    extracted.series.push_back(take_points(rest));
    json = rest;
  }
}

}  // namespace foreload
