#include "cli/commands/idle_memory.hpp"

#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace foreload {
namespace {

using Segments = std::span<const ElfW(Phdr)>;
using PageRanges = std::vector<std::span<std::byte>>;

// NOLINTBEGIN(performance-no-int-to-ptr): the loader gives addresses as numbers

/// If so, the loader has written to its code, and those pages are no longer the file's.
bool has_text_relocations(std::uintptr_t base, Segments segments) {
  const auto dynamic = std::ranges::find(segments, ElfW(Word){PT_DYNAMIC}, &ElfW(Phdr)::p_type);
  if (dynamic == segments.end()) return false;
  const auto* entry = reinterpret_cast<const ElfW(Dyn)*>(base + dynamic->p_vaddr);
  for (; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_TEXTREL) return true;
    if (entry->d_tag == DT_FLAGS && (entry->d_un.d_val & DF_TEXTREL) != 0) return true;
  }
  return false;
}

int add_read_only_pages(dl_phdr_info* object, std::size_t /*size*/, void* list) {
  const Segments segments(object->dlpi_phdr, object->dlpi_phnum);
  if (has_text_relocations(object->dlpi_addr, segments)) return 0;
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  for (const auto& segment : segments) {
    if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) != 0) continue;
    // Only whole pages, since one at either end may be shared with a segment that is written to.
    const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
    const std::uintptr_t first = (start + page - 1) / page * page;
    const std::uintptr_t end = (start + segment.p_filesz) / page * page;
    if (first < end)
      static_cast<PageRanges*>(list)->emplace_back(reinterpret_cast<std::byte*>(first),
                                                   end - first);
  }
  return 0;
}

// NOLINTEND(performance-no-int-to-ptr)

}  // namespace

// Left alone, glibc raises both thresholds to the largest block that it has seen.
void return_large_blocks() {
  constexpr int large = 512 << 10;
  mallopt(M_MMAP_THRESHOLD, large);  // NOLINT(concurrency-mt-unsafe): before any thread starts
  mallopt(M_TRIM_THRESHOLD, large);  // NOLINT(concurrency-mt-unsafe)
}

void return_idle_pages() {
  malloc_trim(0);
  PageRanges read_only;  // listed first, since the list is read from those very pages
  dl_iterate_phdr(add_read_only_pages, &read_only);
  for (const std::span<std::byte> pages : read_only)
    madvise(pages.data(), pages.size(), MADV_DONTNEED);
}

}  // namespace foreload
