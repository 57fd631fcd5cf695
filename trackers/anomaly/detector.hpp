#pragma once

#include <optional>

#include "core/text/zone.hpp"
#include "trackers/anomaly/profile.hpp"
#include "trackers/anomaly/rebasing.hpp"
#include "trackers/anomaly/usual_band.hpp"
#include "trackers/anomaly/usual_worst.hpp"

namespace foreload {

/// Says what is usual for a series at each moment, from its earlier samples alone.
///
/// A sample's deviation is its distance from the weekly profile. Two things are unusual: a jump
/// away from the last few deviations, and an hour's mean deviation that is large. Each is measured
/// against the series' own usual worst, and the band is the range of values that is neither.
///
/// While a large or lasting deviation goes on, the band is held. After a day it is the new normal.
class AnomalyDetector {
 public:
  /// It has no band until it has seen so many hours, or steps if those are longer.
  static constexpr std::size_t warm_up_hours = 12;

  /// No deviation under `least_change` is unusual. The zone must outlive it; null is UTC.
  AnomalyDetector(Seconds step, double least_change, const Zone* zone);

  void set_zone(const Zone* zone) { zone_ = zone; }

  /// For a sample at this Unix time, which is no earlier than the last. It learns nothing.
  UsualBand expect(double time);

  /// The value at the time of the last `expect`. NaN changes nothing.
  void learn(double value);

  /// Whether a large or lasting deviation is going on.
  [[nodiscard]] bool is_holding() const { return hold_.has_value(); }

 private:
  struct TwoSidedWorst {
    explicit TwoSidedWorst(double share) : below(share), above(share) {}

    void add(double deviation) {
      below.add(-deviation);
      above.add(deviation);
    }

    /// Counts the hour as no better and no worse than is usual.
    void repeat() {
      below.add(below.value());
      above.add(above.value());
    }

    UsualWorst below;
    UsualWorst above;
  };

  struct Hold {
    double since = 0;
    double direction = 0;  ///< 1 or -1
    UsualBand deviations;
    ShiftFit fit{};
  };

  /// The days after a shift was taken for the new normal, in which it may yet be undone.
  struct Settling {
    double until = 0;
    Rebasing before;
    double margin = 0;
  };

  [[nodiscard]] double gain_over(Seconds span, double min_steps) const;
  void close_hour();
  [[nodiscard]] double without_incidents(double worst_jump) const;
  void set_limits();
  [[nodiscard]] UsualBand usual_deviations() const;
  [[nodiscard]] double near_zero() const;
  void begin_hold(double value, double deviation);
  void continue_hold(Hold& hold, double value);
  void end_hold(double value);

  Seconds step_;
  double least_change_;
  const Zone* zone_;

  Rebasing rebasing_;
  std::optional<Hold> hold_;
  std::optional<Settling> settling_;
  std::size_t count_ = 0;
  FadingMean size_;          ///< of the values, as they are
  UsualWorst lowest_{0.99};  ///< the same, negated

  // These are in the terms in which the series was first learned.
  WeeklyProfile profile_;
  double drift_ = 0;   ///< of the last day from the profile
  double hourly_ = 0;  ///< the mean deviation of the last hour
  double recent_ = 0;  ///< and of the last few samples
  UsualWorst typical_jump_{0.8};
  UsualWorst large_jump_{0.93};
  TwoSidedWorst jumps_{0.98};  ///< outside the hours that have a habit
  TwoSidedWorst hourly_means_{0.95};

  // For the sample that is expected.
  double time_ = 0;
  double usual_ = NAN;
  Margins jump_limit_;
  Margins hourly_limit_;
  UsualBand deviations_;
  UsualBand band_;
};

}  // namespace foreload
