#pragma once

#include "cli/report/report.hpp"
#include "cli/resources/resource.hpp"

namespace foreload {

/// The highest value of each past step, and then the distribution of the highest until each coming
/// time. That is the line whose crossing of the limit a report gives.
Chart peak_chart(const Resource& resource, const PeakHistory& forecast_from,
                 const ForecastOptions& options);

/// What the lines of such a chart are called.
Charts peak_charts(std::string title, std::size_t count, std::function<Chart(std::size_t)> draw);

}  // namespace foreload
