#include "core/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_quote = 60;
constexpr std::size_t max_list = 24;

constexpr char to_lower(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

/// Levenshtein distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replace = diagonal + (to_lower(letter) == to_lower(b[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replace, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string lowercase(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, to_lower, to_lower);
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto other) { return equal_ignoring_case(word, other); });
}

std::string quote(std::string_view text) {
  return '"' + printable(text.substr(0, max_quote)) + (text.size() > max_quote ? "...\"" : "\"");
}

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

std::string shortened(std::string_view text, std::size_t characters) {
  const std::size_t size = count_characters(text);
  if (size <= characters) return std::string(text);
  const std::size_t head = (characters - 1) / 2;
  const std::size_t tail = characters - 1 - head;
  std::string kept;
  for (std::size_t seen = 0; const char& c : text) {
    const std::size_t begins = count_characters({&c, 1});
    seen += begins;
    if (seen <= head || seen > size - tail) kept += c;
    if (seen == head + 1 && begins > 0) kept += "…";
  }
  return kept;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 || noun.ends_with('s') ? "" : "s");
}

std::string list_of(std::span<const std::string_view> words) {
  std::string list;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i == max_list) return list + " or " + std::to_string(words.size() - i) + " more";
    if (i > 0) list += i + 1 == words.size() ? " or " : ", ";
    list += quote(words[i]);
  }
  return list;
}

std::string suggest(std::string_view word, std::span<const std::string_view> known) {
  const auto distance = [&](std::string_view other) {
    return edit_distance(word.substr(0, max_quote), other.substr(0, max_quote));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end()) return "there is none to choose";
  if (distance(*nearest) <= (word.size() + 1) / 3) return "did you mean " + quote(*nearest) + "?";
  return "choose " + list_of(known);
}

}  // namespace foreload
