#pragma once

#include "cli/report/csv_writer.hpp"
#include "cli/size/findings.hpp"

namespace foreload {

/// A row for each resource of each group, as CSV or JSON.
void write_records(const SizeReview& review, bool as_json, const Output& output);

/// For a terminal of so many columns.
std::string size_text(const SizeReview& review, const SizeFindings& findings, std::size_t width);

/// A capacity review, as one page.
std::string size_html(const SizeReview& review, const SizeFindings& findings, const Zone& zone);

}  // namespace foreload
