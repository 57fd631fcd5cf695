#pragma once

#include <memory>
#include <optional>
#include <span>

#include "core/signals/signal.hpp"
#include "core/text/duration.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// The steps of a series that has a sample each month, quarter or year, on one day of the month or
/// on its last.
class CalendarMonths {
 public:
  /// The samples are in order of time. Their days are those of `zone`, or else of UTC.
  static std::optional<CalendarMonths> of(std::span<const Sample> samples, const Zone& zone);

  /// On average. No month starts more than a few days from where that would put it.
  [[nodiscard]] Seconds step() const { return months_ * mean_month; }

  /// The time in the calendar that is nearest to one reckoned with the average step.
  [[nodiscard]] double nearest(double time) const;

 private:
  CalendarMonths(Zone zone, double last, int months, int day)
      : zone_(std::move(zone)), last_(last), months_(months), day_(day) {}

  Zone zone_;
  double last_;  ///< the time of the last sample
  int months_;
  int day_;  ///< a shorter month's last stands in for it
};

}  // namespace foreload
