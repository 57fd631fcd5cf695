#pragma once

#include <map>
#include <span>

#include "collectors/query/remote_query.hpp"

namespace foreload {

/// A range of a server's past, in steps that are counted back from its end. A last step that was
/// cut short would look like a change of pace.
struct SteppedRange {
  /// Writes PromQL for the step that ends so long before the time of its evaluation.
  using Promql = std::function<std::string(Duration offset)>;
  /// Takes some values of a series, each with the number of its step. The oldest is 0.
  using Sink = std::function<void(const Labels& labels,
                                  std::span<const std::pair<std::size_t, double>> values)>;

  [[nodiscard]] std::size_t steps() const {
    return static_cast<std::size_t>(std::max<Duration::rep>(1, length / step));
  }

  /// The same end, with other steps.
  [[nodiscard]] SteppedRange last(Duration new_length, Duration new_step) const {
    return {server, end, new_length, new_step, log};
  }

  // Each throws Error. Series come without their metric's name.

  /// The first request is for all steps at once, unless `is_costly`.
  void stream(const Promql& promql, bool is_costly, const Sink& sink) const;

  /// Each series' value at each step. NaN is a gap.
  [[nodiscard]] std::map<Labels, std::vector<double>> read(const Promql& promql,
                                                           bool is_costly) const;

  /// Each series' value at the end.
  [[nodiscard]] std::map<Labels, double> at_end(std::string promql) const;

  Endpoint server;
  double end = 0;  ///< in whole Unix seconds
  Duration length{};
  Duration step{};
  Log log;
};

}  // namespace foreload
