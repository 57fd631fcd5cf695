#include "cli/backtest/replay.hpp"

#include "core/signals/gap_counter.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {

void replay(Input& input, const ReplayOptions& options, const Output& output) {
  CsvWriter csv("timestamp,value,trend,forecast,lower,upper", output);
  std::unique_ptr<ModelSet> models;
  GapCounter gaps(Seconds(1));

  const auto begin = [&](Seconds step) {
    gaps = GapCounter(step);
    models = std::make_unique<ModelSet>(Models{
        {options.tracker}, {options.predictor}, {options.horizon.steps(step)}, options.level});
  };
  input.stream_one(begin, [&](Sample sample) {
    if (const std::size_t missing = gaps.missing_before(sample.time)) models->skip(missing);
    models->observe(sample.value);
    if (models->forecasts().empty()) {
      csv.row({sample.time, sample.value, {}, {}, {}, {}});
      return;
    }
    const Forecast& forecast = models->forecasts().front();
    const Bounds bounds = forecast.bounds.value_or(Bounds{NAN, NAN});
    csv.row({sample.time, sample.value, models->trends().front(), forecast.value, bounds.lower,
             bounds.upper});
  });
  csv.flush();
}

}  // namespace foreload
