#pragma once

#include "cli/forecast/forecast.hpp"
#include "trackers/capacity/capacity_forecast.hpp"

namespace foreload {

/// When one series of a file or a query reaches a limit. `kind` overrides what the series
/// seems to be. Throws Error.
PlanRow plan_row(const Trace& trace, const Timeline& timeline, Limit limit,
                 const ForecastOptions& options, std::optional<SignalKind> kind = {});

/// Such as "reaches 500GiB at 2024-01-31 12:00, in 3d4h", with its bounds and its chance.
std::string in_words(const PlanRow& row, std::string_view limit_text, const Horizon& horizon,
                     const Zone& zone);

}  // namespace foreload
