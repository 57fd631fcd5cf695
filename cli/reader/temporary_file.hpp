#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "core/runtime/descriptor.hpp"

namespace foreload {

/// The most bytes that an input may have, also once it is unpacked.
constexpr std::uint64_t max_input_bytes = std::uint64_t{1} << 30;

/// Throws Error, naming the input, if it has more.
void check_input_size(std::string_view name, std::uint64_t bytes);

/// A file with no name in `TMPDIR`, for an input that cannot be read twice as it comes.
class TemporaryFile {
 public:
  /// `name` is the input's. Throws Error.
  explicit TemporaryFile(std::string name);

  /// Throws Error past `max_input_bytes`, or if the disk is full.
  void append(std::string_view bytes);

  /// Call it last.
  Descriptor finish();

 private:
  void flush();

  std::string name_;
  std::string folder_;
  Descriptor file_;
  std::string buffer_;
  std::uint64_t size_ = 0;
};

}  // namespace foreload
