#include "cli/backtest/replay.hpp"

#include "core/text/strings.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

/// The first four columns of each row after the header.
std::vector<std::string> replayed(std::string_view text, const char* tracker, const char* horizon) {
  Scratch folder;
  Input input(folder.write("f", text), {});
  std::string output;
  replay(input, {tracker, "linear:q=1", Horizon::parse(horizon), 0.9},
         [&](std::string_view piece) { output += piece; });

  std::string_view rest = output;
  EXPECT_EQ(take_until(rest, '\n'), "timestamp,value,trend,forecast,lower,upper");
  std::vector<std::string> rows;
  while (!rest.empty()) {
    const std::string_view row = take_until(rest, '\n');
    rows.emplace_back(row.substr(0, row.rfind(',', row.rfind(',') - 1)));
  }
  return rows;
}

TEST(Replay, WritesFullPrecisionAndCountsADurationInTheFilesOwnSteps) {
  EXPECT_THAT(replayed("t,v\n1700000000,1\n1700000005,1.0009765625\n", "none", "10s"),
              ElementsAre("1700000000,1,1,1", "1700000005,1.0009765625,1.0009765625,1.0029296875"));
}

TEST(Replay, HoldsThroughAShortGapAndStartsAfreshAfterALongOne) {
  EXPECT_THAT(replayed("t,v\n0,\n1,2\n2,\n3,4\n100,9\n", "sma:n=3", "1"),
              ElementsAre("0,,,", "1,2,2,2", "2,,2,2", "3,4,3,4", "100,9,9,9"));
}

TEST(Replay, AsksWhichColumn) {
  EXPECT_THAT(error_of([] { replayed("t,a,b\n1,2,3\n", "ema", "1"); }),
              HasSubstr(R"(choose one with --column: "a" or "b")"));
}

}  // namespace
}  // namespace foreload
