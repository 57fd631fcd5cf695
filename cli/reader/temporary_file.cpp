#include "cli/reader/temporary_file.hpp"

#include <fcntl.h>

#include <cstdlib>

#include "core/text/error.hpp"

namespace foreload {

void check_input_size(std::string_view name, std::uint64_t bytes) {
  if (bytes > max_input_bytes)
    throw Error("{} is over the limit of {} GiB; use a part of it", name, max_input_bytes >> 30);
}

TemporaryFile::TemporaryFile(std::string name) : name_(std::move(name)) {
  const char* const folder = secure_getenv("TMPDIR");
  folder_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
  std::string path = folder_ + "/foreload-XXXXXX";
  file_ = Descriptor(mkostemp(path.data(), O_CLOEXEC));
  if (!file_) throw Error("cannot make {}: {}; set TMPDIR", path, system_reason());
  unlink(path.c_str());
}

void TemporaryFile::append(std::string_view bytes) {
  constexpr std::size_t buffered = 64 << 10;
  size_ += bytes.size();
  check_input_size(name_, size_);
  buffer_ += bytes;
  if (buffer_.size() >= buffered) flush();
}

Descriptor TemporaryFile::finish() {
  flush();
  return std::move(file_);
}

void TemporaryFile::flush() {
  if (write(file_.get(), buffer_.data(), buffer_.size()) != std::ssize(buffer_))
    throw Error("no room to hold {} in {}; set TMPDIR", name_, folder_);
  buffer_.clear();
}

}  // namespace foreload
