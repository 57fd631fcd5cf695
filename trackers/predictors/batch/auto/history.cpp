#include "trackers/predictors/batch/auto/history.hpp"

#include <algorithm>

#include "core/stats/gaps.hpp"

namespace foreload::batch_auto {
namespace {

using namespace std::chrono_literals;

/// No candidate looks further back.
constexpr Index weeks_used = 8;

/// A long gap gets the shape of the week or the day before, so that it does not spoil the rhythm.
void fill_from_earlier_cycle(History& history, Index first, Index end) {
  const Spans& spans = history.spans;
  const Index lag = first > spans.week ? spans.week : spans.day;
  if (end - first <= 2 * spans.hour || first <= lag) return;
  Array& x = history.x;
  for (Index t = first; t < end; ++t) x[t] = x[t - lag];

  // A load keeps its level, but what piles up must join the values on either side.
  const auto offset_near = [&](Index from, Index count) {
    return rough_median(x.segment(from, count) - x.segment(from - lag, count));
  };
  const Index before = std::min(3 * spans.hour, first - lag);
  x.segment(first, end - first) +=
      Array::LinSpaced(end - first, offset_near(first - before, before),
                       offset_near(end, std::min(3 * spans.hour, x.size() - end)));
}

void find_changes(History& history) {
  // A change is a jump if it is this many times the usual range of changes from the middle of it.
  constexpr float jump_size = 4;
  const Index count = history.size() - 1;
  Array& changes = history.changes;
  changes.resize(history.size());
  changes << 0, history.x.tail(count) - history.x.head(count);
  const ArrayView recent = newest(changes, std::min(count, 2 * history.spans.week));
  const float low = rough_quantile(recent, 0.1F);
  const float high = rough_quantile(recent, 0.9F);
  const float usual = rough_median(newest(recent, history.spans.day));
  history.flow =
      ((changes - (low + high) / 2).abs() > jump_size * (high - low)).select(usual, changes);
  changes[0] = history.flow[0] = usual;
}

}  // namespace

Spans Spans::of(Seconds step, Index history) {
  if (step >= 24h * 25) return {1, 12, 48};
  if (step >= 18h) return {1, 7, 28};
  if (step < 1min && static_cast<double>(history) * step < 36h) return {12, 288, 2016};
  const auto steps_in = [&](Seconds span) { return std::max<Index>(1, std::lround(span / step)); };
  return {steps_in(1h), std::max<Index>(2, steps_in(24h)), steps_in(168h), true};
}

History::History(std::span<const double> means, Seconds step_length, double local_end)
    : step(step_length), spans(Spans::of(step, std::ssize(means))) {
  for (; std::isnan(means.back()); ++trailing_gap) means = means.first(means.size() - 1);
  means = means.last(std::min(means.size(), static_cast<std::size_t>(weeks_used * spans.week)));
  while (std::isnan(means.front())) means = means.subspan(1);
  end = local_end - static_cast<double>(trailing_gap) * step.count();

  const std::vector<double> whole = bridged(means);
  const Eigen::Map<const Eigen::ArrayXd> values(whole.data(), std::ssize(whole));
  last = whole.back();
  unit = values.maxCoeff() - values.minCoeff();
  x = ((values - last) / (unit > 0 ? unit : 1)).cast<float>();
  observed = Eigen::Map<const Eigen::ArrayXd>(means.data(), size()).isFinite().cast<float>();

  for (Index first = 0; first < size(); ++first) {
    Index gap_end = first;
    while (observed[gap_end] == 0) ++gap_end;
    if (gap_end > first) fill_from_earlier_cycle(*this, first, gap_end);
    first = gap_end;
  }
  if (unit > 0) find_changes(*this);
}

float History::from_user(double value) const {
  constexpr double limit = 1e9;
  return static_cast<float>(std::clamp((value - last) / unit, -limit, limit));
}

double History::days_since_monday(Index step_index) const {
  constexpr double thursday = 3;  // 1 January 1970
  const double middle = end + (static_cast<double>(step_index - size()) + 0.5) * step.count();
  const double days = middle / 86400 + thursday;
  return days - 7 * std::floor(days / 7);
}

bool History::is_weekend(Index step_index) const {
  return spans.are_real && days_since_monday(step_index) >= 5;
}

Index age_of_last(const Eigen::Array<bool, Eigen::Dynamic, 1>& holds) {
  Index age = 0;
  while (age < holds.size() && !holds[holds.size() - 1 - age]) ++age;
  return age;
}

// Quickselect. It takes no branch on a value, which makes it three times as fast as nth_element.
float rough_quantile(const ArrayView& values, float share) {
  constexpr Index max_values = 200;
  Eigen::Array<float, max_values, 2> buffers = decltype(buffers)::Zero();
  Index count = std::min(values.size(), max_values);
  const double stride = static_cast<double>(values.size()) / static_cast<double>(count);
  if (count == values.size()) {
    std::copy_n(values.data(), count, buffers.data());
  } else {
    for (Index i = 0; i < count; ++i)
      buffers(i, 0) = values[static_cast<Index>(static_cast<double>(i) * stride)];
  }

  const float place = share * static_cast<float>(count - 1);
  auto rank = static_cast<Index>(place);
  const float fraction = place - std::floor(place);
  float next = HUGE_VALF;  // the least of the values that were set aside as too great
  for (Index side = 0, first = 0;; side = 1 - side) {
    const float pivot = buffers(first + count / 2, side);
    Index less = 0;
    Index greater = count;
    for (const float value : buffers.col(side).segment(first, count)) {
      buffers(less, 1 - side) = buffers(greater - 1, 1 - side) = value;
      less += static_cast<Index>(value < pivot);
      greater -= static_cast<Index>(value > pivot);
    }
    if (rank < less) {
      next = pivot;
      first = 0;
      count = less;
    } else if (rank >= greater) {
      rank -= greater;
      first = greater;
      count -= greater;
    } else {
      if (fraction == 0 || rank + 1 < greater) return pivot;
      if (greater < count)
        next = buffers.col(1 - side).segment(greater, count - greater).minCoeff();
      return pivot + fraction * (next - pivot);
    }
  }
}

}  // namespace foreload::batch_auto
