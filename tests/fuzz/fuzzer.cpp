#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace foreload;
  static const char* const name = secure_getenv("FUZZ_TARGET");
  static const auto target =
      std::ranges::find(fuzz_targets(), name != nullptr ? name : "", &FuzzTarget::name);
  if (target == fuzz_targets().end()) std::abort();
  target->run({reinterpret_cast<const char*>(data), size});
  return 0;
}
