#include <gtest/gtest.h>

#include "core/runtime/read_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace foreload {
namespace {

// The corpus holds the fuzzer's seeds and everything that it has found. A target aborts on a fault.
TEST(FuzzCorpus, IsSurvived) {
  for (const auto& [name, run] : fuzz_targets()) {
    int inputs = 0;
    const auto folder = std::filesystem::path(FORELOAD_SOURCE "/tests/fuzz/corpus") / name;
    for (const auto& file : std::filesystem::directory_iterator(folder)) {
      EXPECT_NO_THROW(run(read_file(file.path(), 1 << 20))) << file;
      ++inputs;
    }
    EXPECT_GT(inputs, 0) << name;
  }
}

}  // namespace
}  // namespace foreload
