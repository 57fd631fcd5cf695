#pragma once

#include <iconv.h>

#include <optional>
#include <string>
#include <string_view>

namespace foreload {

bool is_utf8(std::string_view text);

/// `text` with each control character, and each byte that is not UTF-8, written as `%XX`.
std::string printable(std::string_view text);

/// `text` with each `%XX` as its byte. A `%` that starts no escape stands for itself.
std::string percent_decoded(std::string_view text);

/// `text` in lower case, in any alphabet: for comparing, not for showing.
std::wstring case_folded(std::string_view text);

/// The encoding that the first bytes of a file show, by a byte-order mark or by UTF-16's zeros.
std::optional<std::string> marked_encoding(std::string_view head);

/// `text` without a leading UTF-8 byte-order mark.
std::string_view without_mark(std::string_view text);

/// Converts a stream to UTF-8, a piece at a time. What cannot be converted becomes U+FFFD.
class Decoder {
 public:
  /// Throws Error if the system does not know `encoding`.
  explicit Decoder(const std::string& encoding);
  ~Decoder();
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  /// Appends to `text`. A character cut by the end of `bytes` waits for the next call.
  void decode(std::string_view bytes, std::string& text);

 private:
  iconv_t converter_;
  std::size_t unit_;  ///< in bytes; after a fault, decoding goes on at the next
  std::string pending_;
};

/// A whole text as UTF-8: by its mark, as it is, or failing those as Windows-1252.
std::string to_utf8(std::string_view bytes);

}  // namespace foreload
