#include "cli/reader/code_page.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <functional>

#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// A character, as one code page reads it: its bytes, and roughly the bits of surprise in it.
struct Character {
  std::size_t bytes;
  int surprise;
};

/// The bytes around one that is not ASCII; 0 beyond the word's ends.
struct Context {
  unsigned before;
  unsigned byte;
  unsigned after;
};

constexpr int ascii_surprise = 4;
constexpr Character impossible{1, 40};

bool between(unsigned code, unsigned first, unsigned last) {
  return code >= first && code <= last;
}

bool among(unsigned byte, std::string_view bytes) {
  return bytes.find(static_cast<char>(byte)) != std::string_view::npos;
}

bool is_latin(unsigned byte) {
  return is_letter(static_cast<char>(byte));
}

/// Quotes, dashes, the degree and their like, which both Windows code pages have in one place.
bool is_common_sign(unsigned byte) {
  return among(byte, "\x85\x91\x92\x93\x94\x96\x97\xA0\xA7\xA9\xAB\xAE\xB0\xB1\xB5\xB7\xBB");
}

// Western words have an accent here and there, and seldom two together.
Character as_western(Context at) {
  const int crowding = at.before >= 0x80 ? 4 : 0;
  if (among(at.byte, "\x81\x8D\x8F\x90\x9D")) return impossible;
  if (is_common_sign(at.byte) || among(at.byte, "\x80\xA3\xB2\xB3\xBA")) return {1, 7 + crowding};
  const bool letter = at.byte >= 0xC0 && !among(at.byte, "\xD0\xD7\xDE\xF0\xF7\xFE");
  return {1, (letter ? 6 : 14) + crowding};
}

// Cyrillic words have no Latin letters, and no capital after a small letter.
Character as_cyrillic(Context at) {
  if (is_common_sign(at.byte) || at.byte == 0xB9) return {1, 7};
  const int mixing = is_latin(at.before) || is_latin(at.after) ? 8 : 0;
  if (at.byte < 0xC0) return {1, (among(at.byte, "\xB3\xB8\xBA\xBF") ? 8 : 14) + mixing};
  const int rarity = among(at.byte | 0x20U, "\xE6\xF4\xF5\xF8\xF9\xFA\xFD\xFE") ? 3 : 0;
  if (at.byte >= 0xE0 || between(at.before, 0xC0, 0xDF)) return {1, 4 + rarity + mixing};
  return {1, (at.before >= 0xE0 ? 12 : 6) + rarity + mixing};
}

// Both of these put their everyday characters in a block of their own.
Character as_japanese(Context at) {
  if (between(at.byte, 0xA1, 0xDF)) return {1, 9};  // half-width kana
  if (!(between(at.byte, 0x81, 0x9F) || between(at.byte, 0xE0, 0xFC)) ||
      !between(at.after, 0x40, 0xFC))
    return impossible;
  const unsigned code = at.byte << 8U | at.after;
  if (between(code, 0x8140, 0x8396)) return {2, 7};  // signs and kana
  return {2, between(code, 0x889F, 0x9872) ? 11 : 18};
}

Character as_chinese(Context at) {
  if (!between(at.byte, 0x81, 0xFE) || !between(at.after, 0x40, 0xFE)) return impossible;
  const bool everyday =
      at.after >= 0xA1 && (between(at.byte, 0xB0, 0xD7) || among(at.byte, "\xA1\xA3"));
  return {2, (everyday ? 10 : 18) + (is_latin(at.before) ? 7 : 0)};
}

struct CodePage {
  const char* name;  ///< for iconv
  Character (*read)(Context);
  int prior_surprise;
};

constexpr std::array<CodePage, 4> code_pages{{{nullptr, as_western, 0},
                                              {"Windows-1251", as_cyrillic, 4},
                                              {"CP932", as_japanese, 4},
                                              {"GBK", as_chinese, 4}}};

int surprise_of(std::string_view word, const CodePage& page) {
  const auto byte = [&](std::size_t i) -> unsigned {
    return i < word.size() ? static_cast<unsigned char>(word[i]) : 0;
  };
  int surprise = 0;
  for (std::size_t i = 0; i < word.size();) {
    const Character next = byte(i) < 0x80 ? Character{1, ascii_surprise}
                                          : page.read({byte(i - 1), byte(i), byte(i + 1)});
    surprise += next.surprise;
    i += next.bytes;
  }
  return surprise;
}

bool is_ascii(std::string_view bytes) {
  std::uint64_t all = 0;
  for (std::uint64_t eight = 0; bytes.size() >= sizeof eight; bytes.remove_prefix(sizeof eight)) {
    std::memcpy(&eight, bytes.data(), sizeof eight);
    all |= eight;
  }
  for (const char byte : bytes) all |= static_cast<unsigned char>(byte);
  return (all & 0x8080'8080'8080'8080) == 0;
}

}  // namespace

void CodePageSurvey::add(std::string_view bytes) {
  // No byte under 0x40 is part of a longer character in any of these.
  const auto in_word = [](char c) { return static_cast<unsigned char>(c) >= 0x40; };
  constexpr std::size_t max_word = 256;
  if (bytes.empty()) end_word();
  if (is_ascii(bytes) && is_ascii(word_)) return word_.clear();
  while (!bytes.empty()) {
    const std::string_view part = take_while(bytes, in_word);
    if (word_.size() <= max_word) word_ += part;
    if (bytes.empty()) return;
    if (word_.size() > max_word) word_.clear();
    end_word();
    take_while(bytes, std::not_fn(in_word));
  }
}

void CodePageSurvey::end_word() {
  constexpr std::size_t max_words = 4096;
  auto& words = is_utf8(word_) ? utf8_words_ : words_;
  if (!is_ascii(word_) && words.size() < max_words) words.insert(word_);
  word_.clear();
}

std::optional<std::string> CodePageSurvey::code_page() const {
  if (words_.empty() || words_.size() < utf8_words_.size()) return std::nullopt;
  const CodePage& best = *std::ranges::min_element(code_pages, {}, [&](const CodePage& page) {
    long surprise = page.prior_surprise;
    for (const std::string& word : words_) surprise += surprise_of(word, page);
    return surprise;
  });
  return best.name == nullptr ? std::nullopt : std::optional<std::string>(best.name);
}

}  // namespace foreload
