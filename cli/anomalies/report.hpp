#pragma once

#include "cli/anomalies/review.hpp"
#include "cli/report/csv_writer.hpp"

namespace foreload {

void write_records(const IncidentReview& review, bool as_json, const Output& output);

/// One sentence.
std::string summary_of(const IncidentReview& review);

/// For a terminal of this width.
std::string incidents_text(const IncidentReview& review, std::size_t width);

std::string incidents_html(const IncidentReview& review, std::string_view source,
                           std::vector<std::string> left_out);

}  // namespace foreload
