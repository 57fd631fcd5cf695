#pragma once

#include "cli/resources/resource.hpp"
#include "trackers/capacity/hosts.hpp"
#include "trackers/capacity/request_cost.hpp"

namespace foreload {

struct SizeOptions {
  ForecastOptions forecast;
  std::optional<double> target;  ///< the share of a capacity that may be used
  std::size_t lose = 0;
  double traffic = 1;
};

/// How much one series needs, or one resource of a host or a tier. What does not apply is NaN.
struct Sizing {
  /// How its use follows requests, and some of the points that show it.
  struct AgainstRequests {
    RequestCost cost;
    double changed_at = NAN;       ///< the Unix time of `cost.change`
    std::vector<Sample> points{};  ///< use by requests, in order of those
    double most_seen = 0;          ///< the highest request rate of the whole history
    double last_weeks_peak = 0;
  };

  /// Without requests: a load is in proportion to traffic, and a level does not follow it.
  static Sizing of(Resource resource, Hosts hosts, double target, const SizeOptions& options);

  /// `resource` needs only a timeline for its history. Empty if the requests cannot give a cost.
  static std::optional<Sizing> by_requests(Resource resource, const RequestCost::Observed& observed,
                                           Hosts hosts, double target, const SizeOptions& options);

  [[nodiscard]] double headroom_with(std::size_t lost) const {
    return lost == 0 ? headroom : headroom_after_loss;
  }

  Resource
      resource;  ///< its history is at the traffic that was asked about, and its limit the target
  Hosts hosts;
  double target = 1;
  double peak = NAN;  ///< of the last week, as it was
  PeakEstimate coming{};
  double needed = NAN;
  double hosts_needed = NAN;
  double headroom = NAN;
  double headroom_after_loss = NAN;  ///< of `--lose` hosts, and at least of one
  std::optional<AgainstRequests> requests{};
};

/// From values that are `spacing` apart, end now, and are not all NaN.
PeakHistory highs_of(std::span<const double> values, Seconds spacing, Timeline timeline);

/// What `size` has found.
struct SizeReview {
  /// A tier, a host, or a series that the user gave.
  struct Group {
    std::string name;
    std::vector<Sizing> resources{};
    std::vector<std::string> remarks{};
    bool is_found = true;  ///< in node_exporter's series
  };

  SizeOptions options;
  std::vector<Group> groups{};
  bool has_tiers = false;
  bool has_requests = false;
  std::vector<std::string> too_large{};
  std::vector<std::string> left_out{};
  std::string source{};
};

}  // namespace foreload
