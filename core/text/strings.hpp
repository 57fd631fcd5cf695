#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace foreload {

// These ignore the locale, unlike <cctype>.
constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool is_space(char c) {
  return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes and returns the longest prefix of `text` whose characters all pass `test`.
template <class Test>
constexpr std::string_view take_while(std::string_view& text, Test test) {
  std::size_t length = 0;
  while (length < text.size() && test(text[length])) ++length;
  const std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

/// Removes and returns the next word of `text`; empty when none is left.
constexpr std::string_view take_word(std::string_view& text) {
  take_while(text, is_space);
  return take_while(text, [](char c) { return !is_space(c); });
}

/// Removes `text` up to and including the next `separator`, and returns what stood before it.
constexpr std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view taken = text.substr(0, text.find(separator));
  text.remove_prefix(taken.size() < text.size() ? taken.size() + 1 : taken.size());
  return taken;
}

/// The number that the whole of `text` spells.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  return error == std::errc{} && stop == end ? std::optional(number) : std::nullopt;
}

/// FNV-1a, which unlike `std::hash` is the same on every machine and in every build.
constexpr std::uint64_t stable_hash(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

std::string lowercase(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Whether `word` is among `words`, in any letter case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

/// The user's text as it appears in a message: quoted, printable and cut to a readable length.
std::string quote(std::string_view text);

/// How many characters UTF-8 text has.
std::size_t count_characters(std::string_view text);

/// At most so many characters, with `…` in place of the middle if it is longer.
std::string shortened(std::string_view text, std::size_t characters);

/// "1 series", "2 samples".
std::string counted(std::size_t count, std::string_view noun);

/// `"a", "b" or "c"`, cut short when there are many.
std::string list_of(std::span<const std::string_view> words);

/// The remedy for an unknown word: the nearest of `known` if one is near, otherwise all of them.
std::string suggest(std::string_view word, std::span<const std::string_view> known);

}  // namespace foreload
