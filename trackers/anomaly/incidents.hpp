#pragma once

#include <vector>

#include "core/signals/signal.hpp"
#include "trackers/anomaly/detector.hpp"

namespace foreload {

/// A stretch of unusual samples. Times are Unix seconds.
struct Incident {
  [[nodiscard]] bool is_rise() const { return value > expected; }

  double start = 0;
  double end = 0;  ///< of the step of its last unusual sample
  bool is_open = true;
  // At its most unusual sample.
  double value = 0;
  double expected = 0;
  double score = 0;
};

/// Runs a detector over a series, and joins the unusual samples into incidents.
class IncidentFinder {
 public:
  /// As for an AnomalyDetector.
  IncidentFinder(Seconds step, double least_change, const Zone* zone)
      : step_(step.count()), detector_(step, least_change, zone) {}

  [[nodiscard]] AnomalyDetector& detector() { return detector_; }

  /// Returns the band that the sample was judged by.
  UsualBand add(Sample sample) {
    const UsualBand band = detector_.expect(sample.time);
    if (std::isnan(sample.value)) return band;
    const bool was_holding = detector_.is_holding();
    detector_.learn(sample.value);
    if (band.score_of(sample.value) > 1) {
      join(incidents_, sample, band, was_holding);
    } else if (!incidents_.empty() && !detector_.is_holding()) {
      incidents_.back().is_open = false;
    }
    return band;
  }

  /// Oldest first.
  [[nodiscard]] const std::vector<Incident>& incidents() const { return incidents_; }

  /// The incidents as they would be after this sample, which is not learned.
  [[nodiscard]] std::vector<Incident> incidents_after(Sample sample, const UsualBand& band) const {
    std::vector<Incident> incidents = incidents_;
    if (band.score_of(sample.value) > 1) join(incidents, sample, band, detector_.is_holding());
    return incidents;
  }

  void forget_before(double time) {
    std::erase_if(incidents_,
                  [&](const Incident& each) { return !each.is_open && each.end < time; });
  }

 private:
  /// Unusual samples are of one incident if they are this near, in seconds, or two steps.
  static constexpr double max_gap = 1800;

  void join(std::vector<Incident>& incidents, Sample sample, const UsualBand& band,
            bool is_held) const {
    const bool goes_on =
        !incidents.empty() &&
        (is_held || sample.time - incidents.back().end + step_ <= std::max(max_gap, 2 * step_));
    if (!goes_on && !incidents.empty()) incidents.back().is_open = false;
    Incident& incident = goes_on ? incidents.back() : incidents.emplace_back(Incident{sample.time});
    incident.end = sample.time + step_;
    incident.is_open = true;
    if (const double score = band.score_of(sample.value); score > incident.score) {
      incident.value = sample.value;
      incident.expected = band.expected;
      incident.score = score;
    }
  }

  double step_;
  AnomalyDetector detector_;
  std::vector<Incident> incidents_;
};

}  // namespace foreload
