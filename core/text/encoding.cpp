#include "core/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <clocale>
#include <cstdint>
#include <cwctype>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using namespace std::string_view_literals;

/// The length of the well-formed character that starts `text`, or 0 (Unicode, table 3-7).
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (text.size() < length) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xC0U) != 0x80) return 0;
  }
  const bool overlong = (lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xF0 && byte(1) < 0x90);
  const bool excluded = (lead == 0xED && byte(1) > 0x9F) || (lead == 0xF4 && byte(1) > 0x8F);
  return overlong || excluded ? 0 : length;
}

std::size_t code_unit_of(std::string_view encoding) {
  std::string name = lowercase(encoding);
  std::erase(name, '-');
  if (name.starts_with("utf16") || name.starts_with("ucs2")) return 2;
  return name.starts_with("utf32") || name.starts_with("ucs4") ? 4 : 1;
}

}  // namespace

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    const auto lead = static_cast<unsigned char>(text.front());
    if (length == 0 || lead < 0x20 || lead == 0x7F) {
      result += fmt::format("%{:02X}", lead);
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i + 1] + 2, byte, 16).ptr == &text[i + 1] + 2) {
      decoded += static_cast<char>(byte);
      i += 2;
    } else {
      decoded += text[i];
    }
  }
  return decoded;
}

std::wstring case_folded(std::string_view text) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::wstring folded;
  while (!text.empty()) {
    const std::size_t length = std::max<std::size_t>(character_length(text), 1);
    wint_t code = static_cast<unsigned char>(text[0]) & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (const char byte : text.substr(1, length - 1)) {
      code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    folded += static_cast<wchar_t>(unicode != nullptr ? towlower_l(code, unicode) : towlower(code));
    text.remove_prefix(length);
  }
  return folded;
}

std::optional<std::string> marked_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (head.size() >= 4) {
    if (head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0) return "UTF-16LE";
    if (head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0) return "UTF-16BE";
  }
  return std::nullopt;
}

std::string_view without_mark(std::string_view text) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  while (text.starts_with(mark)) text.remove_prefix(mark.size());
  return text;
}

Decoder::Decoder(const std::string& encoding)
    : converter_(iconv_open("UTF-8", encoding.c_str())), unit_(code_unit_of(encoding)) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) {
    throw Error("unknown encoding {}; `iconv --list` names the known ones", quote(encoding));
  }
}

Decoder::~Decoder() {
  iconv_close(converter_);
}

void Decoder::decode(std::string_view bytes, std::string& text) {
  pending_ += bytes;
  char* in = pending_.data();
  std::size_t in_left = pending_.size();
  std::array<char, 4096> buffer{};
  while (in_left > 0) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped = iconv(converter_, &in, &in_left, &out, &out_left) == SIZE_MAX;
    const int reason = stopped ? errno : 0;
    text.append(buffer.data(), out);
    if (reason == EINVAL) break;
    if (reason == EILSEQ) {
      text += "\xEF\xBF\xBD";
      in += std::min(unit_, in_left);
      in_left -= std::min(unit_, in_left);
    }
  }
  pending_.erase(0, pending_.size() - in_left);
}

std::string to_utf8(std::string_view bytes) {
  const auto encoding = marked_encoding(bytes);
  if (!encoding && is_utf8(bytes)) return std::string(without_mark(bytes));
  std::string text;
  Decoder(encoding.value_or("WINDOWS-1252")).decode(without_mark(bytes), text);
  return std::string(without_mark(text));
}

}  // namespace foreload
