#pragma once

#include <vector>

#include "predictors/batch/auto/panel.hpp"

namespace foreload::batch_auto {

/// How far outcomes stray from a forecast.
struct Spread {
  double below = 0;    ///< to the lower bound
  double above = 0;    ///< to the upper bound
  double typical = 0;  ///< the mean absolute error
};

/// Decides how far to trust each expert at each lead, and how far to trust the result.
///
/// The last value is hard to beat a step ahead and of little use a day ahead, so the panel is tried
/// at a ladder of reaches, each four times the last. Leads in between are interpolated.
class Jury {
 public:
  struct Verdict {
    double lead = 1;
    PerExpert weights;
    Spread spread;
  };

  /// `level` is the share of outcomes that bounds should cover.
  Jury(const Panel& panel, const Calendar& calendar, std::size_t longest_lead, double level);

  /// The next step has a lead of 1.
  [[nodiscard]] Verdict at(std::size_t lead) const;

 private:
  std::vector<Verdict> rungs_;  ///< the nearest first
  double growth_ = 0;           ///< beyond the last rung, spread grows as the lead to this power
};

}  // namespace foreload::batch_auto
