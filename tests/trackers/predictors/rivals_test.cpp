#include <numeric>

#include "tests/support/reference.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

/// The forecasts 1 to 30 steps after the end of the series.
std::vector<double> forecasts_after(const std::vector<double>& series, const std::string& predictor,
                                    const std::string& tracker = "none") {
  std::vector<std::size_t> horizons(30);
  std::iota(horizons.begin(), horizons.end(), 1);
  ModelSet models({{tracker}, {predictor}, horizons});
  for (const double sample : series) models.observe(sample);
  std::vector<double> values(horizons.size());
  std::ranges::transform(models.forecasts(), values.begin(), &Forecast::value);
  return values;
}

TEST(Rivals, ArAgreesWithR) {
  EXPECT_THAT(forecasts_after(from_r("level"), "ar:refit=1"), agrees_with_r("ar16_forecast", 1e-6));
}

TEST(Rivals, ArimaAgreesWithR) {
  EXPECT_THAT(forecasts_after(from_r("level"), "arima:p=2,d=0,q=1,refit=1"),
              agrees_with_r("arima201_forecast", 1e-3));
  EXPECT_THAT(forecasts_after(from_r("climb"), "arima:refit=1"),
              agrees_with_r("arima111_forecast", 1e-3));
  EXPECT_THAT(forecasts_after(from_r("climb"), "arima:p=2,d=2,q=0,refit=1"),
              agrees_with_r("arima220_forecast", 1e-3));
}

TEST(Rivals, LrFitsTheTrendAndPromqlLinearTheSamples) {
  EXPECT_THAT(forecasts_after(from_r("climb"), "lr:n=300"), agrees_with_r("line_forecast", 1e-6));
  EXPECT_THAT(forecasts_after(from_r("climb"), "promql-linear", "ema"),
              agrees_with_r("line_forecast", 1e-6));
}

TEST(Rivals, ALineKeepsTimeThroughAGap) {
  EXPECT_DOUBLE_EQ(forecasts_after({1, 2, NAN, NAN, 5}, "promql-linear", "ema")[4], 10);
}

TEST(Rivals, EwmaSmoothsTheTrendAndStaysFlat) {
  EXPECT_THAT(forecasts_after({3, 6, 9, 0}, "ewma:n=3"), testing::Each(3));
}

}  // namespace
}  // namespace foreload
