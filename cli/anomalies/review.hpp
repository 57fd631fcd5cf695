#pragma once

#include <map>
#include <mutex>
#include <set>

#include "cli/report/report.hpp"
#include "cli/resources/resource.hpp"
#include "trackers/anomaly/incidents.hpp"

namespace foreload {

/// A series to look for incidents in.
struct WatchedSeries {
  ResourceName name;
  SeriesUnit unit;
  Range range;
  Seconds step{};
  double least_change = 0;
  std::span<const Sample> samples;
  std::optional<std::string> group{};  ///< its value of the `--by` label
};

/// The incidents of many series. Any thread may add a series.
class IncidentReview {
 public:
  struct Entry {
    Incident incident;
    ResourceName name;
    SeriesUnit unit;
    std::optional<std::string> group;
    std::size_t peers = 0;           ///< the group's other hosts that have this resource
    std::size_t unusual_peers = 0;   ///< of those
    std::vector<Chart::Row> rows{};  ///< around it, if it is to be drawn

    /// NaN if it has no peer.
    [[nodiscard]] double share_of_peers() const {
      return peers > 0 ? static_cast<double>(unusual_peers) / static_cast<double>(peers) : NAN;
    }
  };

  /// It lists the incidents that lasted beyond `since`, in Unix seconds.
  IncidentReview(const Zone& zone, double since, bool draws)
      : zone_(zone), since_(since), draws_(draws) {}

  /// False if the series is too short to be judged. One that has ended has no open incident.
  bool add(const WatchedSeries& series, bool has_ended);

  /// Call it last. It compares each incident with its peers, and puts the highest score first.
  void finish();

  [[nodiscard]] const Zone& zone() const { return zone_; }
  [[nodiscard]] double since() const { return since_; }
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }
  [[nodiscard]] std::size_t series_judged() const { return series_judged_; }

 private:
  using Group = std::pair<std::string, std::string>;  ///< its label's value, and a resource

  /// Whether this score is among the highest so far, whose charts are drawn.
  bool is_drawn(double score);

  const Zone& zone_;
  double since_;
  bool draws_;

  std::mutex mutex_;
  std::vector<Entry> entries_;
  std::multiset<double> scores_drawn_;
  std::map<Group, std::set<std::string>> hosts_;
  std::size_t series_judged_ = 0;
};

}  // namespace foreload
