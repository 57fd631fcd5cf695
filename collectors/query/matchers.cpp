#include "collectors/query/matchers.hpp"

#include <algorithm>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

bool is_in_label_name(char c) {
  return is_letter(c) || is_digit(c) || c == '_';
}

/// Removes a string in any of PromQL's quotes, and returns it with them. Empty if none comes next.
std::string_view take_quoted(std::string_view& text) {
  if (text.empty() || std::string_view("\"'`").find(text.front()) == std::string_view::npos)
    return {};
  std::size_t at = 1;
  while (at < text.size() && text[at] != text.front())
    at += text[at] == '\\' && text.front() != '`' ? 2U : 1U;
  if (at >= text.size()) return {};
  const std::string_view quoted = text.substr(0, at + 1);
  text.remove_prefix(quoted.size());
  return quoted;
}

}  // namespace

std::string parse_matchers(std::string_view selector) {
  std::string_view rest = trim(selector);
  if (rest.starts_with('{') && rest.ends_with('}')) rest = trim(rest.substr(1, rest.size() - 2));
  std::string matchers;
  while (!rest.empty()) {
    const std::string_view name = take_while(rest, is_in_label_name);
    const std::string_view test = trim(
        take_while(rest, [](char c) { return is_space(c) || c == '=' || c == '!' || c == '~'; }));
    const std::string_view value = take_quoted(rest);
    const bool is_ended = trim(take_until(rest, ',')).empty();
    if (name.empty() || !is_one_of(test, {"=", "!=", "=~", "!~"}) || value.empty() || !is_ended)
      throw Error(R"({} is not a selector like {{env="prod"}}, with each value in quotes)",
                  quote(selector));
    matchers += fmt::format("{}{}{},", name, test, value);
    rest = trim(rest);
  }
  return matchers;
}

std::string matcher_of(std::string_view label, const std::set<std::string>& values) {
  const bool is_pattern = values.size() > 1;
  std::string text;
  for (const std::string& value : values) {
    if (&value != &*values.begin()) text += '|';
    for (const char c : value) {
      if (is_pattern && std::string_view(R"(\.+*?()|[]{}^$)").find(c) != std::string_view::npos)
        text += R"(\\)";
      if (c == '"' || c == '\\' || c == '\n') text += '\\';
      text += c == '\n' ? 'n' : c;
    }
  }
  return fmt::format(R"({}{}"{}",)", label, is_pattern ? "=~" : "=", text);
}

std::string checked_label_name(std::string_view name) {
  if (name.empty() || is_digit(name.front()) || !std::ranges::all_of(name, is_in_label_name))
    throw Error("{} is not the name of a label", quote(name));
  return std::string(name);
}

Labels only(const Labels& labels, std::span<const std::string> names) {
  Labels kept;
  for (const auto& label : labels) {
    if (std::ranges::count(names, label.first) > 0) kept.push_back(label);
  }
  return kept;
}

}  // namespace foreload
