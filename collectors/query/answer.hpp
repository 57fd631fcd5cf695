#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/signals/signal.hpp"

namespace foreload {

struct QuerySeries {
  Labels labels;  ///< in order of name, with `__name__` if it has one
  std::vector<Sample> samples;

  /// It is named by `__name__`, or `value` if it has no label at all.
  [[nodiscard]] Signal signal() const;
};

struct QueryAnswer {
  std::vector<QuerySeries> series;
  std::vector<std::string> warnings;
  std::size_t histograms = 0;  ///< series that have only native histograms, and are left out
  bool marked_partial = false;

  /// What it lacks, in words; empty if it is whole and has points.
  [[nodiscard]] std::string shortfall() const;
};

/// Reads an answer from `/api/v1/query_range`, or the `data` or `result` that jq has picked out of
/// one. NaN and the infinities are gaps. Throws Error, also if the answer reports one.
QueryAnswer parse_query_answer(std::string_view json);

/// The server's own words in the body of a refusal, fit to print.
std::string reason_in(std::string_view body);

}  // namespace foreload
