#include "cli/plan/resources.hpp"

#include <map>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

bool is_known(const Sample& sample) {
  return !std::isnan(sample.value);
}

/// How many labels both have; empty if they disagree on one.
std::optional<std::size_t> shared_labels(const Labels& a, const Labels& b) {
  std::size_t shared = 0;
  for (const auto& [name, value] : a) {
    const auto other = find_label(b, name);
    if (other && other != value) return std::nullopt;
    shared += other ? 1U : 0U;
  }
  return shared;
}

/// That of the series that shares the most labels. Throws Error unless there is just one such
/// value.
double capacity_for(const Labels& labels, const std::map<Labels, double>& capacities) {
  if (const auto same = capacities.find(labels); same != capacities.end()) return same->second;
  std::optional<std::size_t> most;
  double found = NAN;
  for (const auto& [own, capacity] : capacities) {
    const auto shared = shared_labels(own, labels);
    if (!shared || shared < most) continue;
    found = shared > most || capacity == found ? capacity : NAN;
    most = shared;
  }
  if (!most) throw Error("no series of --capacity-query has its labels");
  if (std::isnan(found)) throw Error("several series of --capacity-query have its labels");
  return found;
}

/// One series that cannot be planned is a warning. If none can, that is the error.
class Gathering {
 public:
  template <class LimitOf>
  void add(Trace trace, LimitOf limit_of) try {
    const Limit limit = limit_of(trace);
    found_.push_back({std::move(trace), limit});
  } catch (const Error& error) {
    problems_.push_back(fmt::format("cannot plan {}: {}", quote(trace.name()), error.what()));
  }

  std::vector<FiniteResource> finish(const Log& log) {
    constexpr std::size_t max_told = 10;
    if (found_.empty())
      throw Error("{}", problems_.empty() ? "the query matched no series" : problems_.front());
    for (const std::string& problem :
         std::span(problems_).first(std::min(max_told, problems_.size())))
      log(Severity::warning, problem);
    if (problems_.size() > max_told)
      log(Severity::warning, fmt::format("nor {} more", problems_.size() - max_told));
    return std::move(found_);
  }

 private:
  std::vector<FiniteResource> found_;
  std::vector<std::string> problems_;
};

}  // namespace

std::vector<FiniteResource> with_limit(std::vector<Trace> traces, const WrittenLimit& limit,
                                       const Log& log) {
  Gathering gathering;
  for (Trace& trace : traces)
    gathering.add(std::move(trace), [&](const Trace& each) { return limit.for_series(each, log); });
  return gathering.finish(log);
}

std::vector<FiniteResource> with_capacity_query(const RemoteQuery& query, Duration step,
                                                const std::string& capacities, const Log& log) {
  RemoteQuery lately = query;
  lately.promql = capacities;
  lately.range = std::min<Duration>(query.range, std::max<Duration>(step, std::chrono::days(1)));
  std::map<Labels, double> newest;
  for (const QuerySeries& series : read_prometheus(lately, step, log)) {
    const auto last = std::find_if(series.samples.rbegin(), series.samples.rend(), is_known);
    if (last != series.samples.rend()) newest[series.signal().labels] = last->value;
  }
  if (newest.empty()) throw Error("--capacity-query matched no series in the last day");

  Gathering gathering;
  for (QuerySeries& series : read_prometheus(query, step, log)) {
    if (std::ranges::none_of(series.samples, is_known)) continue;
    gathering.add({query.server.url.shown(), series.signal(), step, std::move(series.samples)},
                  [&](const Trace& trace) {
                    const double capacity = capacity_for(trace.signal.labels, newest);
                    // A container with no memory limit reports one of 0.
                    if (capacity == 0) throw Error("its capacity is 0, which mostly means none");
                    return Limit{capacity};
                  });
  }
  return gathering.finish(log);
}

}  // namespace foreload
