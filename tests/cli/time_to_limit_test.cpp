#include "cli/forecast/time_to_limit.hpp"

#include "cli/resources/limit_units.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

/// Ten days of a column, every five minutes from 2024-01-01.
class Limits : public testing::Test {
 protected:
  void load(std::string_view header, const std::function<std::string(double day)>& cell,
            int samples = 2880) {
    std::string text = fmt::format("time,{}\n", header);
    for (int i = 0; i < samples; ++i)
      text += fmt::format("{},{}\n", 1'704'067'200 + 300 * i, cell(i / 288.0));
    traces = Input(folder.write("f", text), {}).load();
  }

  [[nodiscard]] Grid hourly_grid() const { return Grid::of(traces, std::chrono::hours(1), quiet); }

  [[nodiscard]] std::string answer(const std::string& limit) const try {
    const Horizon week = Horizon::parse("7d");
    const Limit in_unit = WrittenLimit::parse(limit, false).for_series(traces.front(), quiet);
    return in_words(plan_row(traces.front(), hourly_grid(), in_unit, {"auto", week}), limit, week,
                    Zone("UTC"));
  } catch (const WrongUnit& error) {
    return error.what();
  }

  /// It reaches 500 at noon on 13 January.
  static double gibibytes(double day) { return 375 + 10 * day; }

  Scratch folder;
  std::vector<Trace> traces;
  Log quiet = [](Severity, std::string_view) {};
};

TEST_F(Limits, AreConvertedToTheUnitInAColumnsName) {
  load("Used (GiB)", [](double day) { return std::to_string(gibibytes(day)); });
  EXPECT_THAT(answer("500GiB"), HasSubstr("reaches 500GiB at 2024-01-13"));
  EXPECT_THAT(answer("500"), HasSubstr("reaches 500 at 2024-01-13"));
  load("used_mb", [](double day) { return std::to_string(gibibytes(day) * 1073.741824); });
  EXPECT_THAT(answer("500GiB"), HasSubstr("reaches 500GiB at 2024-01-13"));
}

TEST_F(Limits, InAnotherUnitGetAMessageAndNoDate) {
  load("Use%", [](double day) { return std::to_string(50 + day); });
  EXPECT_EQ(answer("500GiB"), "its unit is %, and that of 500GiB is bytes");
  load("used", [](double day) { return fmt::format("{} GiB", gibibytes(day)); });
  EXPECT_EQ(answer("500"), "it is read in bytes; give 500 its unit, such as 500GiB");
}

TEST_F(Limits, AreReachedByAShortPeakThatAStepsMeanHides) {
  // A 20-minute backup of 90 each night, on a disk that gains 2 a day.
  load("used", [](double day) {
    const long sample_of_day = std::lround(day * 288) % 288;
    return std::to_string(2 * day + (sample_of_day >= 28 && sample_of_day < 32 ? 90 : 0));
  });
  EXPECT_THAT(answer("113.5"), HasSubstr("reaches 113.5 at 2024-01-13"));
}

TEST_F(Limits, TakeNoPartlyFilledStepForAWholeOne) {
  load(
      "used", [](double) { return "1"; }, 2882);
  const Grid grid = hourly_grid();
  ASSERT_EQ(grid.steps(), 241U);
  EXPECT_TRUE(std::isnan(grid.series.front().back()));
}

}  // namespace
}  // namespace foreload
