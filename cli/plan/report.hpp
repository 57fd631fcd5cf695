#pragma once

#include "cli/plan/plan.hpp"
#include "cli/report/csv_writer.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// A row for every resource, as CSV or JSON.
void write_records(const Plan& plan, const Zone& zone, bool as_json, const Output& output);

/// Aligned tables of the most urgent, for a terminal of so many columns.
std::string plan_text(const Plan& plan, const Zone& zone, std::size_t width);

/// One page with the whole table, and a chart for each of the most urgent.
std::string plan_html(const Plan& plan, const Zone& zone);

}  // namespace foreload
