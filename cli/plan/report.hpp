#pragma once

#include "cli/plan/plan.hpp"

namespace foreload {

/// `series,value,capacity,seconds_left,earliest_seconds,latest_seconds,chance`.
void write_csv(const Plan& plan, const Output& output);

/// An aligned table of the most urgent, for a terminal of so many columns.
std::string plan_table(const Plan& plan, std::size_t width);

/// One page with the table, and a chart for each of the most urgent.
std::string plan_html(const Plan& plan);

}  // namespace foreload
