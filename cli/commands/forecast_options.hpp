#pragma once

// What `forecast` shares with `plan` and `recommend`, which rank what it forecasts.

#include "cli/commands/shared_options.hpp"
#include "cli/forecast/forecast.hpp"
#include "cli/resources/limit_units.hpp"
#include "config/config.hpp"

namespace foreload {

inline std::optional<WrittenLimit> limit_of(const Arguments& arguments) {
  const bool is_floor = arguments.has("--floor");
  if (is_floor && arguments.has("--capacity"))
    throw UsageError("give --capacity or --floor, not both");
  return arguments.parse(is_floor ? "--floor" : "--capacity", [&](const std::string& text) {
    return WrittenLimit::parse(text, is_floor);
  });
}

inline Option kind_option() {
  return {
      "--kind", "KIND",
      "level: full when one sample is; load: when a five-minute mean is (default: by its name)"};
}

inline ForecastOptions forecast_options(const Arguments& arguments,
                                        std::string_view default_horizon = {}) {
  const auto horizon = arguments.parse("--horizon", Horizon::parse);
  if (!horizon && default_horizon.empty())
    throw UsageError("say how far ahead with --horizon, such as 24h or 12 for steps");
  return {arguments.parse("--predictor", checked_batch_predictor).value_or("auto"),
          horizon ? *horizon : Horizon::parse(default_horizon), level_of(arguments)};
}

inline GridForecast forecast_of(const Arguments& arguments, std::vector<Trace>* traces = nullptr) {
  const ForecastOptions options = forecast_options(arguments);
  GridForecast forecast(std::move(load_grids(arguments, traces).front()), options);
  forecast.warn_of_thin_history(standard_error_log());
  return forecast;
}

inline std::vector<Option> with_forecast_options(std::vector<Option> options) {
  options.insert(
      options.begin(),
      {{"--horizon", "H", "How far ahead: a duration, or a number of steps"},
       {"--step", "DURATION", "Forecast means over steps this long (default: the input's own)"},
       {"--predictor", "SPEC", "Such as auto, lpp, sarima or lstm (default auto)"},
       level_option()});
  return with_input_options(
      "A file of times and values, or - for standard input; every series is used",
      std::move(options));
}

}  // namespace foreload
