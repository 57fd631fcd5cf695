#pragma once

// Where `anomalies` gets its series.

#include "cli/anomalies/review.hpp"
#include "cli/reader/input.hpp"
#include "cli/report/csv_writer.hpp"
#include "collectors/query/left_out.hpp"

namespace foreload {

/// Any thread may call the functions.
struct ReviewRequest {
  IncidentReview& review;
  std::optional<std::string> by;
  LeftOut& left_out;
  Log log;
  std::function<void(std::size_t count)> expect;  ///< so many more series are coming
  std::function<void()> advance;                  ///< one of those is done
};

// Each adds its series to the review, and throws Error.

/// `end` is the Unix time up to which they were read.
void review_traces(std::span<const Trace> traces, double end, const ReviewRequest& request);

/// node_exporter's loads and memory.
void review_fleet(const RemoteQuery& server, const std::string& matchers,
                  const ReviewRequest& request);

/// Prints each sample after `since` with its band and its score, as CSV.
void write_scores(std::span<const Trace> traces, double since, const Zone& zone,
                  const Output& output);

}  // namespace foreload
