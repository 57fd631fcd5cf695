#include "core/runtime/read_file.hpp"

#include <fcntl.h>

#include <array>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Descriptor open_file(const std::filesystem::path& path) {
  Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) throw Error("cannot open {}: {}", path.native(), system_reason());
  return file;
}

std::size_t read_some(const Descriptor& file, std::span<char> buffer, std::string_view name) {
  while (true) {
    const ssize_t count = ::read(file.get(), buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw Error("cannot read {}: {}", name, system_reason());
  }
}

std::string read_file(const std::filesystem::path& path, std::size_t limit) {
  const Descriptor file = open_file(path);
  std::string bytes;
  std::array<char, 4096> buffer{};
  while (const std::size_t count = read_some(file, buffer, path.native())) {
    bytes.append(buffer.data(), count);
    if (bytes.size() > limit) {
      throw Error("{} is over the limit of {} KiB; is it the right file?", path.native(),
                  limit >> 10);
    }
  }
  return bytes;
}

std::string read_secret(const std::filesystem::path& path) {
  constexpr std::size_t max_secret = 8 << 10;
  std::string secret(trim(to_utf8(read_file(path, max_secret))));
  if (secret.empty() || printable(secret) != secret) {
    throw Error("{} must hold the secret on one line, and nothing else", path.native());
  }
  return secret;
}

}  // namespace foreload
