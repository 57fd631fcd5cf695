#include "trackers/capacity/request_cost.hpp"

#include <algorithm>
#include <numeric>

#include "core/stats/summary.hpp"

namespace foreload {
namespace {

/// From this share of its capacity on, a resource is saturated.
constexpr double saturated = 0.95;

constexpr std::size_t min_points = 12;

/// The quietest tenth of the time must have at most this share of the busiest tenth's requests.
constexpr double max_evenness = 0.85;

/// Below this share of the variance, a resource is taken not to follow requests.
constexpr double min_explained = 0.3;

/// A smaller change of the cost is drift.
constexpr double min_change = 0.12;

struct Point {
  double requests = 0;
  double use = 0;
};

struct Line {
  double idle = 0;
  double slope = 0;
  double explained = 0;

  [[nodiscard]] double miss(Point point) const { return point.use - idle - slope * point.requests; }
};

bool is_saturated(double use, const RequestCost::Observed& observed) {
  return use >= saturated * observed.capacity;
}

std::vector<Point> points_of(const RequestCost::Observed& observed, std::size_t first,
                             std::size_t end) {
  std::vector<Point> points;
  for (std::size_t t = first; t < end; ++t) {
    const Point point{observed.requests[t], observed.use[t]};
    if (!std::isnan(point.requests + point.use) && !is_saturated(point.use, observed))
      points.push_back(point);
  }
  return points;
}

/// The mean square of the four fifths of the misses that are smallest.
double trimmed_variance(std::span<const Point> points, const Line& line) {
  std::vector<double> squares;
  squares.reserve(points.size());
  for (const Point& point : points) squares.push_back(line.miss(point) * line.miss(point));
  const auto kept = squares.begin() + std::ssize(squares) * 4 / 5;
  std::nth_element(squares.begin(), kept, squares.end());
  return mean_of({squares.begin(), kept});
}

Line through_median(std::span<const Point> points, double slope) {
  std::vector<double> rests;
  rests.reserve(points.size());
  for (const Point& point : points) rests.push_back(point.use - slope * point.requests);
  return {median_of(std::move(rests)), slope};
}

/// Least squares with Tukey's biweight, which gives a backup no weight at all.
Line reweighted(std::span<const Point> points, const Line& line) {
  const double reach = 7 * std::sqrt(trimmed_variance(points, line));
  double total = 0;
  Point mean;
  double variation = 0;
  double covariation = 0;
  for (const Point& point : points) {
    const double distance = line.miss(point) / reach;
    if (!(std::abs(distance) < 1)) continue;
    const double weight = (1 - distance * distance) * (1 - distance * distance);
    const double apart = point.requests - mean.requests;
    total += weight;
    mean = {mean.requests + weight / total * apart,
            mean.use + weight / total * (point.use - mean.use)};
    variation += weight * apart * (point.requests - mean.requests);
    covariation += weight * apart * (point.use - mean.use);
  }
  return variation > 0
             ? Line{mean.use - covariation / variation * mean.requests, covariation / variation}
             : line;
}

std::optional<Line> robust_line(std::vector<Point> points) {
  if (points.size() < min_points) return std::nullopt;
  std::ranges::sort(points, {}, &Point::requests);
  const std::size_t count = points.size();
  if (points[count / 10].requests >= max_evenness * points[count - 1 - count / 10].requests)
    return std::nullopt;

  // It starts from the median slope between points that are far apart.
  std::vector<double> slopes;
  for (const std::size_t lag : {count / 4, count / 2}) {
    for (std::size_t i = lag; i < count; ++i) {
      const double apart = points[i].requests - points[i - lag].requests;
      if (apart > 0) slopes.push_back((points[i].use - points[i - lag].use) / apart);
    }
  }
  Line line = through_median(points, median_of(std::move(slopes)));
  for (int round = 0; round < 8; ++round) line = reweighted(points, line);
  const double variance = trimmed_variance(points, through_median(points, 0));
  line.explained = variance > 0 ? std::max(0.0, 1 - trimmed_variance(points, line) / variance) : 0;
  return line;
}

/// The step from which `after` fits better than `before`, between `first` and `end`.
std::size_t best_split(const RequestCost::Observed& observed, const Line& before, const Line& after,
                       std::size_t first, std::size_t end) {
  std::size_t split = first;
  double lead = 0;
  double best = 0;
  for (std::size_t t = first; t < end; ++t) {
    const Point point{observed.requests[t], observed.use[t]};
    const double gain = std::abs(after.miss(point)) - std::abs(before.miss(point));
    if (!std::isnan(gain)) lead += gain;
    if (lead <= best) continue;
    best = lead;
    split = t + 1;
  }
  return split;
}

// Each day gets a line of its own. The cost has changed where two days in a row lie to the same
// side of all the days after them.
std::optional<RequestCost::Change> last_change(const RequestCost::Observed& observed,
                                               std::size_t day) {
  const std::size_t size = observed.use.size();
  std::vector<std::pair<std::size_t, Line>> days;  // the newest first, each with its first step
  for (std::size_t end = size; day >= min_points && end >= day; end -= day) {
    const auto line = robust_line(points_of(observed, end - day, end));
    if (line && line->slope > 0 && line->explained >= 2 * min_explained)
      days.emplace_back(end - day, *line);
  }
  std::vector<double> later;
  for (std::size_t i = 0; i + 2 < days.size(); ++i) {
    later.push_back(days[i].second.slope);
    const double cost = median_of(later);
    const double one = days[i + 1].second.slope / cost - 1;
    const double other = days[i + 2].second.slope / cost - 1;
    if (std::min(one, other) < min_change && std::max(one, other) > -min_change) continue;
    // The day between may have had some of each cost.
    const std::size_t older = days[i + 2].first + day;
    const auto before = robust_line(points_of(observed, older - std::min(older, 3 * day), older));
    if (!before || std::abs(before->slope / cost - 1) < min_change) continue;
    return RequestCost::Change{
        best_split(observed, *before, days[i / 2].second, days[i + 2].first, days[i].first + day),
        before->slope};
  }
  return std::nullopt;
}

}  // namespace

std::optional<RequestCost> RequestCost::fit(const Observed& observed) {
  const std::size_t size = observed.use.size();
  const std::size_t day = ForecastRequest{observed.step}.steps_in(std::chrono::days(1));
  std::optional<Change> change = last_change(observed, day);
  const std::size_t week_ago = size - std::min(size, std::max(7 * day, 2 * min_points));
  auto line = robust_line(points_of(observed, std::max(week_ago, change ? change->step : 0), size));
  if (!line && std::exchange(change, std::nullopt))
    line = robust_line(points_of(observed, week_ago, size));
  if (!line) return std::nullopt;
  if (line->slope > 0 && line->explained >= min_explained)
    return RequestCost{line->idle, line->slope, line->explained, change};
  return RequestCost{through_median(points_of(observed, week_ago, size), 0).idle, 0,
                     line->slope > 0 ? line->explained : 0};
}

Means RequestCost::demand(const Observed& observed, double traffic) const {
  Means demands(observed.use.begin(), observed.use.end());
  for (std::size_t t = 0; t < demands.size() && per_request > 0; ++t) {
    const double requests = observed.requests[t];
    const double cost_then = change && t < change->step ? change->cost_before : per_request;
    double rest = demands[t] - cost_then * requests;
    if (is_saturated(demands[t], observed)) rest = std::max(rest, idle);
    demands[t] = rest + per_request * traffic * requests;
  }
  return demands;
}

}  // namespace foreload
