#include "core/http/gzip.hpp"

#include <libdeflate.h>

#include <memory>
#include <new>

#include "core/text/strings.hpp"

namespace foreload {

bool accepts_gzip(std::string_view accept_encoding) {
  while (!accept_encoding.empty()) {
    std::string_view quality = take_until(accept_encoding, ',');
    if (!equal_ignoring_case(trim(take_until(quality, ';')), "gzip")) continue;
    take_until(quality, '=');
    return to_number<double>(trim(quality)).value_or(1) > 0;
  }
  return false;
}

std::string gzip(std::string_view text) {
  constexpr int fastest = 1;
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(fastest), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();

  // Left uninitialised, since most of it is never used.
  const std::size_t room = libdeflate_gzip_compress_bound(compressor.get(), text.size());
  const auto packed = std::make_unique_for_overwrite<char[]>(room);
  return {packed.get(),
          libdeflate_gzip_compress(compressor.get(), text.data(), text.size(), packed.get(), room)};
}

}  // namespace foreload
