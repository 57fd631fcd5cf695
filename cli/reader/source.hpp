#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/reader/options.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/encoding.hpp"

namespace foreload {

/// The text of an input, which can be read many times over. A pipe, what a `.gz` holds and a
/// workbook's sheet are saved to a temporary file for that.
class Source {
 public:
  /// `-` is standard input. Throws Error if it is unreadable, too large or not text.
  Source(const std::string& path, const ReadOptions& options);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] const std::optional<std::string>& encoding() const { return encoding_; }
  [[nodiscard]] const std::optional<std::string>& sheet() const { return sheet_; }

 private:
  friend class TextCursor;

  void adopt(Descriptor file);
  [[nodiscard]] std::optional<std::string> find_code_page() const;
  std::string_view read(std::uint64_t offset, std::string& buffer) const;

  std::string name_;
  Descriptor file_;
  std::uint64_t size_ = 0;
  std::optional<std::string> encoding_;  ///< empty for UTF-8 and what passes for it
  std::optional<std::string> sheet_;
};

/// Reads a source from its start, in pieces, decoded if it names an encoding.
class TextCursor {
 public:
  explicit TextCursor(const Source& source);

  /// Appends the next piece to `text`. False at the end.
  bool append_to(std::string& text);

 private:
  const Source& source_;
  std::optional<Decoder> decoder_;
  std::string buffer_;
  std::uint64_t offset_ = 0;
};

/// Reads a source line by line, whatever ends its lines, and leaves out blank ones.
class Lines {
 public:
  static constexpr std::size_t max_length = 1 << 20;

  explicit Lines(const Source& source) : source_(source), cursor_(source) {}

  /// Valid until the next call. Throws Error if the line is too long.
  std::optional<std::string_view> next();

  /// The same for a table, where a quoted cell may go on in the next lines. Those are joined to it
  /// with blanks. Throws Error if the quote is never closed.
  std::optional<std::string_view> next_row();

  /// Of the line last returned, or the first line of the row; from 1.
  [[nodiscard]] std::size_t number() const { return number_ - joined_lines_; }

 private:
  std::optional<std::string_view> next_physical();

  const Source& source_;
  TextCursor cursor_;
  std::string text_;
  bool has_returns_ = false;  ///< without any, a quicker search finds the end of a line
  std::size_t start_ = 0;
  std::size_t number_ = 0;
  std::string row_;
  std::size_t joined_lines_ = 0;
};

}  // namespace foreload
