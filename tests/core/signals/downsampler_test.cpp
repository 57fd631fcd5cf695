#include "core/signals/downsampler.hpp"

#include "tests/support/checks.hpp"

namespace foreload {
namespace {

using testing::IsNan;

constexpr StepGrid tens{.origin = 100, .length = Seconds(10)};

TEST(Downsampler, ClosesAStepOnceItsTimeHasPassedHoweverFewItsSamples) {
  Downsampler downsampler(tens);
  for (const Sample sample : {Sample{100, 2}, {103, NAN}, {105, 9}, {109.9, 1}})
    EXPECT_FALSE(downsampler.add(sample));
  const auto closed_by = [&](Sample sample) {
    const Step step = downsampler.add(sample).value_or(Step{-1});
    return std::vector{static_cast<double>(step.index), step.mean, step.low, step.high};
  };
  EXPECT_THAT(closed_by({110, 5}), ElementsAre(0, 4, 1, 9));
  EXPECT_THAT(closed_by({150, NAN}), ElementsAre(1, 5, 5, 5));
  EXPECT_THAT(closed_by({90, 1}), ElementsAre(5, IsNan(), IsNan(), IsNan()));
}

TEST(Downsampler, GivesTheLastStepsOfATraceWithItsGaps) {
  const std::vector<Sample> samples{{10, 7}, {70, 1}, {75, 3}, {99, 4}};
  EXPECT_EQ(steps_before_origin(10, tens), 9);
  EXPECT_THAT(summarise_steps(samples, tens, 4), ElementsAre(IsNan(), 2, IsNan(), 4));
}

}  // namespace
}  // namespace foreload
