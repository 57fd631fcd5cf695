#include "cli/reader/gzip.hpp"

#include <zlib.h>

#include <memory>

#include "cli/reader/temporary_file.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

void each_unpacked_piece(const Descriptor& file, const std::string& name, const auto& use) {
  lseek(file.get(), 0, SEEK_SET);
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(gzdopen(dup(file.get()), "rb"), gzclose);
  if (!packed) throw Error("cannot read {}: {}", name, system_reason());
  constexpr unsigned piece = 256 << 10;
  std::string buffer(piece, '\0');
  for (int count = 0; (count = gzread(packed.get(), buffer.data(), piece)) > 0;)
    use(std::string_view(buffer.data(), static_cast<std::size_t>(count)));
  int status = Z_OK;
  gzerror(packed.get(), &status);
  if (status != Z_OK)
    throw Error("{} is a gzip file that is {}", name,
                status == Z_BUF_ERROR ? "cut short; `zcat` gives what there is" : "damaged");
}

}  // namespace

Descriptor gunzip(const Descriptor& file, const std::string& name) {
  // Measured first, so that a file which is too large never fills the disk.
  const std::string unpacked = name + ", unpacked,";
  std::uint64_t size = 0;
  each_unpacked_piece(file, name, [&](std::string_view piece) {
    size += piece.size();
    check_input_size(unpacked, size);
  });
  TemporaryFile text(unpacked);
  each_unpacked_piece(file, name, [&](std::string_view piece) { text.append(piece); });
  return text.finish();
}

}  // namespace foreload
