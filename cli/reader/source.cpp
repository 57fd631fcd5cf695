#include "cli/reader/source.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <utility>

#include "cli/reader/code_page.hpp"
#include "cli/reader/fields.hpp"
#include "cli/reader/gzip.hpp"
#include "cli/reader/temporary_file.hpp"
#include "cli/reader/workbook.hpp"
#include "core/runtime/read_file.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t piece_size = 64 << 10;

/// What a file is and what to do with it, if its first bytes show that it is not text.
std::optional<std::string_view> binary_kind(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xD0\xCF\x11\xE0"))
    return "an old or an encrypted spreadsheet; save it as CSV or as a plain .xlsx";
  if (head.starts_with("\x96\xD5") || head.starts_with("\xD5\x96"))
    return "sysstat's binary log; pipe it in with `sadf -d FILE -- -A | foreload ... -`";
  if (head.starts_with("RRD\0"sv))
    return "a round-robin database; pipe it in with `rrdtool fetch FILE AVERAGE | foreload ... -`";
  for (const std::string_view mark : {"\x1F\x8B", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD", "BZh9"}) {
    if (head.starts_with(mark)) return "compressed in a way that is not read; unpack it first";
  }
  if (head.substr(0, 256).find('\0') != std::string_view::npos)
    return "not text; if it is, give its --encoding";
  return std::nullopt;
}

Descriptor saved(const Descriptor& stream, const std::string& name) {
  TemporaryFile file(name);
  std::string buffer(piece_size, '\0');
  while (const std::size_t count = read_some(stream, buffer, name))
    file.append({buffer.data(), count});
  return file.finish();
}

}  // namespace

Source::Source(const std::string& path, const ReadOptions& options)
    : name_(path == "-" ? "standard input" : printable(path)), encoding_(options.encoding) {
  Descriptor input = path == "-" ? Descriptor(dup(STDIN_FILENO)) : open_file(path);
  struct stat status {};
  const bool regular = path != "-" && fstat(input.get(), &status) == 0 && S_ISREG(status.st_mode);
  adopt(regular ? std::move(input) : saved(input, name_));

  std::string buffer;
  if (read(0, buffer).starts_with("\x1F\x8B")) adopt(gunzip(file_, name_));
  if (read(0, buffer).starts_with("PK\x03\x04")) {
    Sheet sheet = read_sheet(file_, name_, options.sheet, options.log);
    adopt(std::move(sheet.csv));
    sheet_ = std::move(sheet.name);
    encoding_.reset();
    return;
  }
  const std::string_view head = read(0, buffer);
  if (!encoding_) encoding_ = marked_encoding(head);
  if (encoding_) return;
  if (const auto kind = binary_kind(head)) throw Error("{} is {}", name_, *kind);
  encoding_ = find_code_page();
}

void Source::adopt(Descriptor file) {
  file_ = std::move(file);
  size_ = static_cast<std::uint64_t>(std::max<off_t>(0, lseek(file_.get(), 0, SEEK_END)));
  check_input_size(name_, size_);
}

std::optional<std::string> Source::find_code_page() const {
  CodePageSurvey survey;
  std::string buffer;
  for (std::uint64_t offset = 0;;) {
    const std::string_view piece = read(offset, buffer);
    survey.add(piece);
    if (piece.empty()) return survey.code_page();
    offset += piece.size();
  }
}

// Stops at the size first seen, so that every pass over a growing log sees the same rows.
std::string_view Source::read(std::uint64_t offset, std::string& buffer) const {
  buffer.resize(static_cast<std::size_t>(std::min<std::uint64_t>(piece_size, size_ - offset)));
  const ssize_t count =
      pread(file_.get(), buffer.data(), buffer.size(), static_cast<off_t>(offset));
  if (count < 0) throw Error("cannot read {}: {}", name_, system_reason());
  return {buffer.data(), static_cast<std::size_t>(count)};
}

TextCursor::TextCursor(const Source& source) : source_(source) {
  if (source.encoding_) decoder_.emplace(*source.encoding_);
}

bool TextCursor::append_to(std::string& text) {
  const std::string_view bytes = source_.read(offset_, buffer_);
  offset_ += bytes.size();
  if (decoder_) {
    decoder_->decode(bytes, text);
  } else {
    text += bytes;
  }
  return !bytes.empty();
}

std::optional<std::string_view> Lines::next() {
  while (auto line = next_physical()) {
    // Files that were joined carry their marks along, and DOS ends a file with Ctrl-Z.
    line = without_mark(*line);
    if (!trim(*line).empty() && *line != "\x1A") return line;
  }
  return std::nullopt;
}

std::optional<std::string_view> Lines::next_row() {
  constexpr std::size_t max_joined_lines = 200;
  joined_lines_ = 0;
  const auto first = next();
  if (!first || first->starts_with('#') || !ends_within_quotes(*first)) return first;
  const std::size_t first_number = number_;
  for (row_ = *first; ends_within_quotes(row_); joined_lines_ = number_ - first_number) {
    const auto line = next();
    if (!line || joined_lines_ >= max_joined_lines || row_.size() > max_length) {
      throw Error("{}:{}: a quote here is never closed, or not within {} lines and 1 MiB",
                  source_.name(), first_number, max_joined_lines);
    }
    row_.append(" ").append(*line);
  }
  return row_;
}

std::optional<std::string_view> Lines::next_physical() {
  for (bool more = true;;) {
    std::string_view rest = std::string_view(text_).substr(start_);
    const auto line = has_returns_ ? take_while(rest, [](char c) { return c != '\n' && c != '\r'; })
                                   : rest.substr(0, rest.find('\n'));
    if (!has_returns_) rest.remove_prefix(line.size());
    if (line.size() > max_length) {
      throw Error("{}:{}: the line is over the limit of {} MiB", source_.name(), number_ + 1,
                  max_length >> 20);
    }
    // With two more characters in sight, a CR cannot be half of a CRLF that is yet to be read.
    if (rest.size() >= 2 || !more) {
      if (line.empty() && rest.empty()) return std::nullopt;
      start_ +=
          line.size() + (rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
      ++number_;
      return line;
    }
    text_.erase(0, std::exchange(start_, 0));
    more = cursor_.append_to(text_);
    has_returns_ = text_.find('\r') != std::string::npos;
  }
}

}  // namespace foreload
