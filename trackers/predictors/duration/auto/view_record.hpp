#pragma once

#include <array>
#include <span>

#include "core/stats/fading_mean.hpp"
#include "trackers/predictors/duration/auto/precedent.hpp"

namespace foreload {

/// How well each view has foreseen a job's runs, and so how far it is trusted:
///
///     trust[view] ~ (recent mean of its loss * lasting mean of its squared loss) ^ -8
///
/// The first hands over to a short memory within a few runs of a change. The second dwells on rare,
/// large misses: after hours in which every view did well, it still knows which of them saw
/// 9 o'clock coming.
class ViewRecord {
 public:
  /// Scores the precedents that a run had when it started against the time that it took. It counts
  /// for this share of a run.
  void score(std::span<const Precedent> precedents, double seconds, double share);

  /// Shares that sum to 1. They are equal until the views have disagreed.
  [[nodiscard]] PerView trust() const;

 private:
  /// In runs.
  static constexpr double recent_memory = 10;
  static constexpr double lasting_memory = 500;

  struct Losses {
    FadingMean recent = FadingMean::with_memory(recent_memory);
    FadingMean lasting = FadingMean::with_memory(lasting_memory);
  };

  std::array<Losses, run_views.size()> losses_;
};

}  // namespace foreload
