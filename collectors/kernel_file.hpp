#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {

/// A file of the kernel's that is read whole, again and again, into one buffer.
class KernelFile {
 public:
  static constexpr std::size_t max_bytes = 16 << 20;

  explicit KernelFile(std::filesystem::path path) : path_(std::move(path)) {}

  /// The text, valid until the next call. Throws Error.
  std::string_view read();

  /// The same, but empty if it cannot be read.
  std::optional<std::string_view> try_to_read();

  /// Reads, and returns what `parser` makes of the text. Its errors gain the file's name.
  template <class Parser>
  auto parse(Parser parser) {
    const std::string_view text = read();
    try {
      return parser(text);
    } catch (const Error& error) {
      throw Error("{}: {}", path_.native(), error.what());
    }
  }

 private:
  bool open();

  std::filesystem::path path_;
  Descriptor file_;
  bool keep_open_ = false;
  std::string buffer_;
};

/// The trimmed text of a file that is read once, if it can be read.
std::optional<std::string> read_attribute(const std::filesystem::path& path);

}  // namespace foreload
