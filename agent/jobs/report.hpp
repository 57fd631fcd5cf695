#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace foreload {

/// What a job says of one of its runs: that it has started, or how it ended.
struct RunReport {
  std::string job;
  std::string id{};
  double start = 0;  ///< Unix seconds
  std::optional<double> seconds{};
  bool failed = false;
  bool knows_start = true;  ///< false if it was worked out from the time of the report

  /// Reads the body of `POST /v1/runs`. Without a start, the run has started or ended just `now`.
  /// Throws Error.
  static RunReport parse(std::string_view json, double now);

  [[nodiscard]] std::string json() const;
};

/// Throws Error unless it can be a job's name.
std::string checked_job_name(std::string_view name);

}  // namespace foreload
