#include "trackers/predictors/batch/auto/peak/daily_highs.hpp"

#include <vector>

namespace foreload::batch_auto {
namespace {

constexpr Index max_days_of_highs = 84;

/// The maxima of whole blocks that end with the last value, or of all if they are fewer than one.
Array block_maxima(const ArrayView& values, Index block) {
  block = std::min(block, values.size());
  const Index blocks = values.size() / block;
  return values.tail(block * blocks).reshaped(block, blocks).colwise().maxCoeff().transpose();
}

/// Given enough days, only like weekdays are compared.
Index stride_for(Index days) {
  return days >= 12 ? 7 : 1;
}

/// The Theil-Sen slope.
DailyHighs::Trend trend_of(const Array& highs) {
  const Index days = highs.size();
  const Index stride = stride_for(days);
  std::vector<float> slopes;
  for (Index lag = stride; lag < days; lag += stride) {
    for (Index day = lag; day < days; ++day)
      slopes.push_back((highs[day] - highs[day - lag]) / static_cast<float>(lag));
  }
  if (slopes.empty()) return {0, highs[0], highs[0], 0};
  const float slope = rough_median(Eigen::Map<const Array>(slopes.data(), std::ssize(slopes)));
  const Array today = highs + slope * Array::LinSpaced(days, static_cast<float>(days - 1), 0);
  return {slope, today.maxCoeff(), rough_median(block_maxima(today, 7)),
          (today.tail(days - stride) - today.head(days - stride)).abs().mean()};
}

}  // namespace

DailyHighs::DailyHighs(const History& history, Index known)
    : day(history.step < std::chrono::hours(18) ? history.spans.day : 1),
      week(day > 1 ? history.spans.week : history.spans.day),
      highs(block_maxima(newest(history.x.head(known), max_days_of_highs * day), day)),
      linear(trend_of(highs)),
      compound(linear),
      recent_slope(trend_of(newest(highs, 7)).slope),
      zero(history.from_user(0)),
      are_positive(highs.minCoeff() - zero > 1e-3F) {
  // The logarithms are of ratios to the last high, which keeps their digits.
  const float last = highs[highs.size() - 1];
  if (are_positive) compound = trend_of(((highs - last) / (last - zero)).log1p());
  const ArrayView last_week = newest(history.x.head(known), week);
  const Index rest = last_week.size() - 1;
  const float fallen = (last_week.head(rest) - last_week.tail(rest)).max(0).sum();
  swing = fallen / (std::abs(last_week.maxCoeff() - zero) + 1e-6F);
}

// The slope's standard error falls with the number of days to the power 1.5, if they are
// independent. Real ones wander, so it is taken to fall only in proportion.
float DailyHighs::steadiness() const {
  return std::max(0.0F, linear.slope) * static_cast<float>(highs.size()) /
         (1.5F * linear.scatter + 1e-6F);
}

float DailyHighs::expected(float days) const {
  const float trusted = days * credence(steadiness());
  return std::lerp(linear.typical + linear.slope * trusted, grown(compound.typical, trusted),
                   credence(5 * swing));
}

// Noise moves a day's mean as much as it moves the mean with every other step's sign turned, so
// that much is taken off.
float DailyHighs::variation(const ArrayView& values) const {
  const Index rows = std::min(day, values.size());
  const Eigen::Map<const Eigen::ArrayXXf> steps(newest(values, rows * highs.size()).data(), rows,
                                                highs.size());
  const Index lag = std::min(stride_for(steps.cols()), steps.cols() - 1);
  const Index days = steps.cols() - lag;
  const Array sizes = (steps.rightCols(days).colwise().mean() - zero).abs() + 1e-6F;
  const Eigen::ArrayXXf moves = steps.rightCols(days) - steps.leftCols(days);
  const auto scatter_of = [&](const Array& means) {
    const Array shares = means / sizes;
    return rough_median((shares - rough_median(shares)).abs());
  };
  const float scatter = scatter_of(moves.colwise().mean());
  const Index pairs = steps.rows() / 2;
  if (pairs == 0) return scatter;
  const auto alternate = [&](Index first) {
    return moves(Eigen::seqN(first, pairs, 2), Eigen::all);
  };
  return std::max(0.0F, scatter - scatter_of((alternate(0) - alternate(1)).colwise().mean() / 2));
}

float DailyHighs::grown(float level, float days) const {
  if (!are_positive) return level + compound.slope * days;
  const float last = highs[highs.size() - 1];
  return last + (last - zero) * std::expm1(std::min(level + compound.slope * days, max_log_growth));
}

}  // namespace foreload::batch_auto
