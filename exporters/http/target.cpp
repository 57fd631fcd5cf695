#include "exporters/http/target.hpp"

#include <charconv>

#include "text/strings.hpp"

namespace foreload {
namespace {

/// A `%` that starts no escape stands for itself.
std::string decode(std::string_view text) {
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(&text[i + 1], &text[i + 1] + 2, byte, 16).ptr == &text[i + 1] + 2) {
      decoded += static_cast<char>(byte);
      i += 2;
    } else {
      decoded += text[i] == '+' ? ' ' : text[i];
    }
  }
  return decoded;
}

}  // namespace

Target::Target(std::string_view text) : path(take_until(text, '?')) {
  while (!text.empty()) {
    std::string_view value = take_until(text, '&');
    const std::string_view key = take_until(value, '=');
    if (!key.empty()) query[decode(key)] = decode(value);
  }
}

}  // namespace foreload
