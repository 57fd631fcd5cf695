#pragma once

#include "agent/history/queues.hpp"

namespace foreload {

/// One series' detector on the fit thread, with the causes of its incidents.
class SeriesWatch {
 public:
  /// It goes on from the stored means up to this step, and from the stored causes.
  SeriesWatch(const ClosedStep& first, std::span<const Sample> means, CausesByTime causes,
              const Zone* zone);

  [[nodiscard]] SeriesHandle& series() const { return *series_; }
  void set_zone(const Zone* zone) { finder_.detector().set_zone(zone); }

  /// False for a step from before its newest, as after the clock was set back.
  [[nodiscard]] bool can_take(const ClosedStep& closed) const {
    return closed.step.index >= newest_;
  }
  void take(const ClosedStep& closed);

  /// Judges the slot that is still open. Its rest is taken to be as expected, so an incident shows
  /// as soon as the slot's mean is bound to be unusual.
  void look_at_open_slot();

  /// Null until the series is known.
  [[nodiscard]] const AnomalyState* state() const {
    return state_.band.is_known() ? &state_ : nullptr;
  }

  /// Null if there is none.
  [[nodiscard]] const ExplainedIncident* open_incident() const;

  /// Whether the open incident is worse than when its causes were last sought.
  [[nodiscard]] bool wants_causes() const;

  /// For the open incident. Finding none keeps those that it has.
  void set_causes(std::vector<Cause> causes);
  [[nodiscard]] const CausesByTime& causes() const { return causes_; }

 private:
  void add(Sample mean);

  std::shared_ptr<SeriesHandle> series_;
  Range range_;
  IncidentFinder finder_;
  Slot newest_;
  Slot learned_ = 0;  ///< the newest slot that had a mean
  std::optional<double> last_score_;
  CausesByTime causes_;
  Incident explained_;  ///< as it was when causes were last found
  AnomalyState state_;
};

}  // namespace foreload
