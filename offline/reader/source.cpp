#include "offline/reader/source.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "runtime/read_file.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t piece_size = 64 << 10;

/// What a file is, if its first bytes show that it is not text.
std::optional<std::string_view> binary_kind(std::string_view head) {
  if (head.starts_with("\x1F\x8B"))
    return "compressed; pipe it in with `zcat FILE | foreload ... -`";
  if (head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0")) {
    return "a spreadsheet or an archive; save it as CSV";
  }
  if (head.substr(0, 256).find('\0') != std::string_view::npos) {
    return "not text; if it is, give its --encoding";
  }
  return std::nullopt;
}

}  // namespace

Source::Source(const std::string& path, std::optional<std::string> encoding)
    : name_(path == "-" ? "standard input" : printable(path)), encoding_(std::move(encoding)) {
  Descriptor input = path == "-" ? Descriptor(dup(STDIN_FILENO)) : open_file(path);
  struct stat status {};
  if (fstat(input.get(), &status) == 0 && S_ISREG(status.st_mode) && path != "-") {
    file_ = std::move(input);
    size_ = static_cast<std::uint64_t>(status.st_size);
    check_size();
  } else {
    save_stream(input);
  }

  std::string buffer;
  const std::string_view head = read(0, buffer);
  if (!encoding_) encoding_ = marked_encoding(head);
  if (const auto kind = binary_kind(head); kind && !encoding_)
    throw Error("{} is {}", name_, *kind);
}

void Source::save_stream(const Descriptor& stream) {
  std::error_code no_directory;
  std::string path = std::filesystem::temp_directory_path(no_directory) / "foreload-XXXXXX";
  file_ = Descriptor(mkostemp(path.data(), O_CLOEXEC));
  if (!file_) throw Error("cannot make {}: {}; set TMPDIR", path, system_reason());
  unlink(path.c_str());

  std::string buffer(piece_size, '\0');
  while (const std::size_t count = read_some(stream, buffer, name_)) {
    size_ += count;
    check_size();
    if (write(file_.get(), buffer.data(), count) != static_cast<ssize_t>(count)) {
      throw Error("no room to hold {} in {}; set TMPDIR, or name a file", name_, path);
    }
  }
}

void Source::check_size() const {
  if (size_ > largest) {
    throw Error("{} is over the limit of {} GiB; use a part of it", name_, largest >> 30);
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

std::optional<std::string_view> Lines::next_physical() {
  for (bool more = true;;) {
    std::string_view rest = std::string_view(text_).substr(start_);
    const auto line = take_while(rest, [](char c) { return c != '\n' && c != '\r'; });
    if (line.size() > longest) {
      throw Error("{}:{}: the line is over the limit of {} MiB", source_.name(), number_ + 1,
                  longest >> 20);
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
  }
}

}  // namespace foreload
