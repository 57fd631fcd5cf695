#include "collectors/kernel_file.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>

#include <algorithm>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t first_buffer_size = 4096;

}  // namespace

bool KernelFile::open() {
  // Without O_NONBLOCK, a FIFO in a file's place would hang the sampler.
  file_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file_) return false;

  // The kernel writes its files anew for each read, so one descriptor serves for ever. Anywhere
  // else, as under lxcfs or in a copied tree, the file may be replaced behind the descriptor.
  struct statfs filesystem {};
  keep_open_ = fstatfs(file_.get(), &filesystem) == 0 &&
               (filesystem.f_type == PROC_SUPER_MAGIC || filesystem.f_type == CGROUP_SUPER_MAGIC ||
                filesystem.f_type == CGROUP2_SUPER_MAGIC);
  return true;
}

std::string_view KernelFile::read() {
  if (const auto text = try_to_read()) return *text;
  if (errno == EFBIG) throw Error("{} is over {} MiB", path_.native(), max_bytes >> 20);
  throw Error("cannot {} {}: {}", file_ ? "read" : "open", path_.native(), system_reason());
}

std::optional<std::string_view> KernelFile::try_to_read() {
  if ((!file_ || !keep_open_) && !open()) return std::nullopt;

  // The kernel reports no size, and gives as many whole records as fit in a page. No record is half
  // a page long, so a read that gives less than that, and leaves room, has reached the end.
  constexpr std::size_t half_page = 2048;
  for (std::size_t size = 0;;) {
    if (size == buffer_.size()) {
      if (size >= max_bytes) {
        errno = EFBIG;
        return std::nullopt;
      }
      buffer_.resize(std::max(first_buffer_size, 2 * size));
    }
    const ssize_t count =
        pread(file_.get(), &buffer_[size], buffer_.size() - size, static_cast<off_t>(size));
    if (count >= 0) {
      size += static_cast<std::size_t>(count);
      if (static_cast<std::size_t>(count) < half_page && size < buffer_.size())
        return std::string_view(buffer_.data(), size);
    } else if (errno != EINTR) {
      keep_open_ = false;
      return std::nullopt;
    }
  }
}

std::optional<std::string> read_attribute(const std::filesystem::path& path) {
  KernelFile file(path);
  const auto text = file.try_to_read();
  return text ? std::optional(std::string(trim(*text))) : std::nullopt;
}

}  // namespace foreload
