#include "http/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <memory>
#include <new>

#include "text/strings.hpp"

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
  // Metrics repeat themselves at short range, so a small window and hash table lose little.
  constexpr int window_bits = 13;
  constexpr int gzip_wrapper = 16;
  constexpr int memory_level = 5;

  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, window_bits + gzip_wrapper, memory_level,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, deflateEnd);

  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = static_cast<uInt>(text.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  packed.shrink_to_fit();
  return packed;
}

}  // namespace foreload
