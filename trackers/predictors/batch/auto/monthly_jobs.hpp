#pragma once

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// Finds what stood far out from its neighbouring weeks at the same time of the last two months:
/// on the same date, as far from the month's end, or on such as its first Sunday. That is too rare
/// for a track record, so it is taken out of `means` here.
///
/// Returns what it will add to each of the `ahead` steps to come. Those begin at `end`, in seconds
/// since 1970 on the local clock.
std::vector<double> extract_monthly_jobs(Means& means, Seconds step, double end, std::size_t ahead);

}  // namespace foreload::batch_auto
