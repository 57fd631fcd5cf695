#include "collectors/query/fleet_history.hpp"

#include <fmt/format.h>

#include "collectors/query/matchers.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

// What one request should have the server read, and send.
constexpr double samples_in_batch = 2e7;
constexpr double points_in_batch = 2e5;

/// About how many samples the server reads for this resource.
double samples_of(const LiveResource& resource, const SteppedRange& range) {
  const double series = resource.kind->name == "cpu" ? 1 + 2 * std::fmax(resource.capacity, 1) : 3;
  return series * (Seconds(range.length) / resource.scrape_interval);
}

/// Intervals that give the same window and about the same guard share a batch.
long interval_class(const LiveResource& resource) {
  return std::lround(4 * std::log2(Seconds(resource.scrape_interval).count()));
}

/// Each resource's use over a short window, once, and summed if that is wanted.
std::string use_over(Duration length, const FleetHistory& history) {
  QueryWindow window = QueryWindow::for_rates(history.scrape_interval, length);
  window.matchers = history.matchers;
  std::vector<std::string> names = history.key_names;
  std::ranges::copy(history.sum_by, std::back_inserter(names));
  const std::string each =
      fmt::format("max by ({}) ({})", fmt::join(names, ", "), history.kind->use_query(window));
  return history.sum_by.empty()
             ? each
             : fmt::format("sum by ({}) ({})", fmt::join(history.sum_by, ", "), each);
}

std::map<Labels, std::vector<double>> summarise(const FleetHistory& history,
                                                const SteppedRange& range,
                                                std::string_view function) {
  if (history.kind->kind == SignalKind::level && history.sum_by.empty()) {
    return range.read(
        [&](Duration offset) {
          return fmt::format("max by ({}) ({})", fmt::join(history.key_names, ", "),
                             history.kind->use_query({history.matchers, range.step, offset}));
        },
        history.is_costly);
  }
  const Duration window = std::min<Duration>(range.step, 5min);
  const Duration resolution = std::min(
      range.step, std::max<Duration>(
                      window, std::chrono::round<std::chrono::seconds>(history.scrape_interval)));
  // A range that is a little short of the step keeps the point on its edge from counting twice.
  const std::string subquery =
      fmt::format("({})[{}:{}]", use_over(window, history), format_duration(range.step - 1ms),
                  format_duration(resolution));
  return range.read(
      [&](Duration offset) {
        return fmt::format("{}_over_time({}{})", function, subquery,
                           offset > Duration() ? " offset " + format_duration(offset) : "");
      },
      history.is_costly);
}

}  // namespace

std::vector<std::span<const LiveResource>> FleetHistory::batches_of(
    std::vector<LiveResource>& resources, const SteppedRange& range) {
  std::ranges::stable_sort(resources, {}, interval_class);
  std::vector<std::span<const LiveResource>> batches;
  for (auto first = resources.begin(), end = first; first != resources.end(); first = end) {
    for (double samples = 0, points = 0;
         end != resources.end() && interval_class(*end) == interval_class(*first) &&
         samples < samples_in_batch && points < points_in_batch;
         ++end) {
      samples += samples_of(*end, range);
      points += static_cast<double>(range.steps());
    }
    batches.emplace_back(first, end);
  }
  return batches;
}

FleetHistory FleetHistory::of(std::span<const LiveResource> batch,
                              std::vector<std::string> key_names, const std::string& matchers) {
  FleetHistory history{batch.front().kind, std::move(key_names), matchers,
                       std::ranges::max(batch, {}, &LiveResource::scrape_interval).scrape_interval};
  for (const std::string& name : history.key_names) {
    std::set<std::string> values;
    for (const LiveResource& resource : batch)
      values.emplace(find_label(resource.key, name).value_or(""));
    history.matchers += matcher_of(name, values);
  }
  return history;
}

std::map<Labels, std::vector<double>> FleetHistory::highs(const SteppedRange& range) const {
  return summarise(*this, range, "max");
}

std::map<Labels, std::vector<double>> FleetHistory::means(const SteppedRange& range) const {
  return summarise(*this, range, kind->kind == SignalKind::load ? "avg" : "max");
}

std::map<Labels, double> FleetHistory::present(const SteppedRange& range) const {
  return range.at_end(use_over(std::min<Duration>(range.step, 5min), *this));
}

}  // namespace foreload
