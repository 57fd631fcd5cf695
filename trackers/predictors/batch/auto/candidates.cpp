#include "trackers/predictors/batch/auto/candidates.hpp"

#include <fmt/core.h>

#include <cassert>

#include "trackers/predictors/batch/auto/change_points.hpp"
#include "trackers/predictors/batch/auto/own_period.hpp"

namespace foreload::batch_auto {
namespace {

/// A column for each past cycle, oldest first.
using Cycles = Eigen::ArrayXXf;

// The families, in the order in which they are made.
constexpr Index level_count = 10;
constexpr Index slope_count = 18;
constexpr Index variants_of_a_rhythm = 15;
constexpr Index summed_variants = 3;  ///< the last of those

// How many cycles of each rhythm are used.
constexpr Index max_days = 7;
constexpr Index max_weeks = 6;
constexpr Index max_own_cycles = 8;  ///< the most of all

/// At each phase, across cycles. Four phases are sorted at once, in vector registers.
Array median_across(const Eigen::Ref<const Cycles>& cycles) {
  const Index count = cycles.cols();
  const Index rows = cycles.rows();
  Array medians(rows);
  Eigen::Array<float, 4, max_own_cycles> four = decltype(four)::Zero();
  for (Index next = 0; next < rows; next += 4) {
    const Index first = std::max<Index>(0, std::min(next, rows - 4));
    if (rows < 4) four.topLeftCorner(rows, count) = cycles;
    for (Index i = 0; i < count && rows >= 4; ++i) four.col(i) = cycles.col(i).segment<4>(first);
    for (Index round = 0; round < count; ++round) {
      for (Index i = round % 2; i + 1 < count; i += 2) {
        const Eigen::Array4f lower = four.col(i).min(four.col(i + 1));
        four.col(i + 1) = four.col(i).max(four.col(i + 1));
        four.col(i) = lower;
      }
    }
    const Eigen::Array4f middle = (four.col((count - 1) / 2) + four.col(count / 2)) / 2;
    std::copy_n(middle.data(), std::min<Index>(4, rows), &medians[first]);
  }
  return medians;
}

/// A moving average that wraps round.
Array smoothed(const Array& cycle, Index reach) {
  const Index size = cycle.size();
  reach = std::min(reach, size / 4);
  Array padded(size + 2 * reach);
  padded << cycle.tail(reach), cycle, cycle.head(reach);
  Array smooth(size);
  double sum = padded.head(2 * reach).sum();
  for (Index i = 0; i < size; ++i) {
    sum += padded[i + 2 * reach];
    smooth[i] = static_cast<float>(sum / static_cast<double>(2 * reach + 1));
    sum -= padded[i];
  }
  return smooth;
}

Array summed(Array changes) {
  double sum = 0;
  for (float& change : changes) change = static_cast<float>(sum += change);
  return changes;
}

Cycles last_cycles(const ArrayView& values, Index period, Index count) {
  return Eigen::Map<const Cycles>(values.data() + values.size() - period * count, period, count);
}

std::string describe_rhythm(Seconds period, Index cycles) {
  const auto is = [&](Seconds other) { return std::abs(period / other - 1) < 0.01; };
  if (is(std::chrono::weeks(1))) {
    return cycles == 1 ? "last week's same weekday"
                       : fmt::format("the last {} weeks' same weekday", cycles);
  }
  if (is(std::chrono::days(1))) {
    return cycles == 1 ? "the same time yesterday"
                       : fmt::format("the same time on the last {} days", cycles);
  }
  return fmt::format("the same point in a cycle of {}", format_step(period));
}

}  // namespace

/// Makes every candidate from one moment.
class Candidates::Maker {
 public:
  Maker(const Candidates& of, Index known, Index ahead)
      : history_(of.history_),
        spans_(history_.spans),
        x_(history_.x.head(known)),
        changes_(history_.changes.head(known)),
        flow_(history_.flow.head(known)),
        zero_(history_.from_user(0)),
        leads_(Array::LinSpaced(ahead, 1, static_cast<float>(ahead))),
        paths(ahead, count) {
    // The last value, unless it looks like a spike.
    const ArrayView moves = newest(changes_, 2);
    const bool steady = std::abs(moves[moves.size() - 1] - moves[0]) < std::abs(moves.mean());
    start_ = steady ? x_[known - 1] : rough_median(newest(x_, 3));

    add_levels();
    add_slopes();
    add_rhythm(spans_.day, max_days);
    add_rhythm(spans_.week, max_weeks);
    add_rhythm(of.own_period_, max_own_cycles);
    add_days_of_a_kind();
    assert(made_ == count);
  }

 private:
  void add_levels() {
    const float last = x_[x_.size() - 1];
    add_flat(last);
    add_flat(start_);
    for (const Index span : {3 * spans_.hour, 8 * spans_.hour, spans_.day, 3 * spans_.day,
                             spans_.week, 4 * spans_.week})
      add_flat(rough_median(newest(x_, span)));
    add_flat(rough_median(newest(x_, steps_since_shift(newest(x_, spans_.week)))));
    const float usual = rough_median(newest(x_, spans_.day));
    add(usual + (last - usual) / (1 + leads_ / static_cast<float>(spans_.hour)));
  }

  void add_slopes() {
    for (const Index span : {spans_.hour, spans_.day, 3 * spans_.day, 2 * spans_.week, x_.size()})
      add(start_ + leads_ * mean_change(changes_, span));
    for (const Index span :
         {3 * spans_.hour, spans_.day, 3 * spans_.day, spans_.week, 4 * spans_.week}) {
      add(start_ + leads_ * mean_change(flow_, span));
    }
    for (const Index span : {spans_.week, 4 * spans_.week}) {
      add(start_ + leads_ * median_slope(span, spans_.day));
    }
    for (const Index span : {8 * spans_.hour, 3 * spans_.day}) {
      const float slope = median_slope(span, span / 2);
      const ArrayView part = newest(x_, span / 2);
      const Array ages = Array::LinSpaced(part.size(), static_cast<float>(part.size() - 1), 0);
      add(rough_median(part + slope * ages) + leads_ * slope);
    }
    add(start_ + leads_ * straightest_line(newest(x_, 4 * spans_.week)).slope);
    add(start_ + leads_ * straightest_line(summed(newest(flow_, 4 * spans_.week))).slope);
    add_levelling_off(2 * spans_.hour);
    add_levelling_off(spans_.day);
  }

  /// An exponential approach to a limit, fitted to the means of the last three spans.
  void add_levelling_off(Index span) {
    span = std::min(span, x_.size() / 3);
    const Array means = span > 0 ? Array(last_cycles(x_, span, 3).colwise().mean().transpose())
                                 : Array(Array::Zero(3));
    const float rise = means[2] - means[1];
    const float earlier = means[1] - means[0];
    const float kept = rise * earlier > 0 ? std::clamp(rise / earlier, 0.01F, 0.99F) : 0.01F;
    const float decay = std::log(kept) / static_cast<float>(std::max<Index>(span, 1));
    add(start_ + rise * kept / std::log(kept) * ((decay * leads_).max(-30).exp() - 1));
  }

  void add_rhythm(Index period, Index max_cycles) {
    const Index cycles = std::min(max_cycles, x_.size() / period);
    if (cycles == 0) {
      for (Index i = 0; i < variants_of_a_rhythm; ++i) add_flat(start_);
      return;
    }
    period_ = period;
    const Cycles past = last_cycles(x_, period, cycles);
    const Array latest = past.col(cycles - 1);
    const Array lately = median_across(past.rightCols(std::min<Index>(3, cycles)));
    const Array usual = median_across(past);
    const Array smooth = smoothed(usual, spans_.hour / 2 + 1);
    const Array before = cycles > 1 ? median_across(past.leftCols(cycles - 1)) : latest;
    const auto offset_from = [&](const Array& profile, Index span) {
      return rough_median(newest(latest - profile, span));
    };

    add_cycle(latest);
    add_cycle(lately);
    add_cycle(usual);
    add_cycle(smooth);
    add_cycle(lately + offset_from(lately, spans_.hour + 1));
    add_cycle(before + offset_from(before, spans_.day));
    add_cycle(smooth + offset_from(smooth, 8 * spans_.hour));
    const Index recent = std::min(period, 3 * spans_.day);
    const float change = relative_change(before.tail(recent).mean(), latest.tail(recent).mean());
    add_cycle(before + (before - zero_) * std::clamp(change, -0.8F, 4.0F));
    add_growing_cycles(past);

    // For what piles up: the usual change at each phase, summed.
    add_summed(median_across(last_cycles(changes_, period, cycles)));
    add_summed(last_cycles(flow_, period, cycles).rowwise().mean());
    add_summed(flow_.tail(period));
  }

  void add_growing_cycles(const Cycles& past) {
    const Index cycles = past.cols();
    const Array latest = past.col(cycles - 1);
    const Array gain = cycles > 1
                           ? median_across(past.rightCols(cycles - 1) - past.leftCols(cycles - 1))
                           : Array(Array::Zero(period_));
    add_cycles([&](float turn) { return latest + turn * gain; });
    const float last_gain = rough_median(latest - past.col(std::max<Index>(0, cycles - 2)));
    for (const float even_gain : {gain.mean(), last_gain})
      add_cycles([&](float turn) { return latest + turn * even_gain; });

    // In proportion: every cycle is scaled to the size of the latest.
    const Array sizes = past.colwise().mean().transpose();
    Cycles scaled = past;
    Array growths = Array::Zero(std::max<Index>(1, cycles - 1));
    for (Index i = 0; i + 1 < cycles; ++i) {
      const float change = std::clamp(relative_change(sizes[i], sizes[cycles - 1]), -0.9F, 9.0F);
      scaled.col(i) += (past.col(i) - zero_) * change;
      growths[i] = relative_change(sizes[i], sizes[i + 1]);
    }
    const Array shape = median_across(scaled);
    const float rate = std::log1p(std::clamp(rough_median(growths), -0.4F, 0.5F));
    add_cycles([&](float turn) {
      return shape + (shape - zero_) * std::expm1(std::min(rate * turn, max_log_growth));
    });
  }

  /// The daily rhythm, from working days for a working day and from weekends for a weekend.
  void add_days_of_a_kind() {
    constexpr Index max_alike = 5;
    const Index day = spans_.day;
    const Index known = x_.size();
    period_ = day;
    Paths made = Paths::Constant(leads_.size(), 3, start_);
    for (Index first = 0, end = 0; first < leads_.size(); first = end) {
      // From here to the next midnight, or to the end of the cycle.
      const bool weekend = history_.is_weekend(known + first);
      end = std::min(leads_.size(), (first / day + 1) * day);
      if (history_.is_weekend(known + end - 1) != weekend) end = next_change(first, end);
      const Index size = end - first;
      Cycles alike(size, max_alike);
      Index found = 0;
      for (Index from = known - day + first % day; from >= 0 && found < max_alike; from -= day) {
        if (history_.is_weekend(from) == weekend && history_.is_weekend(from + size - 1) == weekend)
          alike.col(found++) = x_.segment(from, size);
      }
      if (found == 0) continue;
      made.block(first, 0, size, 1) = alike.col(0);
      made.block(first, 1, size, 1) = median_across(alike.leftCols(std::min<Index>(found, 2)));
      made.block(first, 2, size, 1) = median_across(alike.leftCols(found));
    }
    for (Index i = 0; i < made.cols(); ++i) add(made.col(i));
  }

  /// The first of the coming steps from `low` to `high` that is of another kind of day than `low`.
  [[nodiscard]] Index next_change(Index low, Index high) const {
    const bool weekend = history_.is_weekend(x_.size() + low);
    while (high - low > 1) {
      const Index middle = (low + high) / 2;
      (history_.is_weekend(x_.size() + middle) == weekend ? low : high) = middle;
    }
    return high;
  }

  /// The first step has no change.
  static float mean_change(const ArrayView& changes, Index span) {
    return changes.size() > 1 ? newest(changes, std::min(span, changes.size() - 1)).mean() : 0;
  }

  /// The median slope between steps that are `lag` apart.
  [[nodiscard]] float median_slope(Index span, Index lag) const {
    const ArrayView part = newest(x_, span);
    lag = std::min(lag, part.size() / 2);
    if (lag == 0) return 0;
    const Index pairs = part.size() - lag;
    return rough_median(part.tail(pairs) - part.head(pairs)) / static_cast<float>(lag);
  }

  /// `to / from - 1`, in the user's own units.
  [[nodiscard]] float relative_change(float from, float to) const {
    return std::abs(from - zero_) > 1e-6F ? (to - from) / (from - zero_) : 0;
  }

  void add_flat(float level) { add(Array::Constant(leads_.size(), level)); }

  void add(const ArrayView& path) { paths.col(made_++) = path; }

  /// `cycle_at(1)` is the first to come.
  template <class CycleAt>
  void add_cycles(CycleAt cycle_at) {
    float turn = 0;
    for (Index first = 0; first < leads_.size(); first += period_) {
      const Index size = std::min(period_, leads_.size() - first);
      paths.col(made_).segment(first, size) = cycle_at(++turn).head(size);
    }
    ++made_;
  }

  void add_cycle(const Array& cycle) {
    add_cycles([&](float) -> const Array& { return cycle; });
  }

  void add_summed(const Array& changes) {
    const Array rise = summed(changes);
    add_cycles([&](float turn) { return start_ + (turn - 1) * rise[period_ - 1] + rise; });
  }

  const History& history_;
  const Spans& spans_;
  ArrayView x_;
  ArrayView changes_;
  ArrayView flow_;
  float zero_;
  Array leads_;  ///< 1, 2, 3 and so on
  float start_ = 0;
  Index period_ = 1;  ///< of the rhythm that is being added
  Index made_ = 0;

 public:
  Paths paths;
};

Candidates::Candidates(const History& history)
    : history_(history), own_period_(find_own_period(history)) {}

Paths Candidates::forecast(Index known, Index ahead) const {
  return std::move(Maker(*this, known, ahead).paths);
}

Basis Candidates::basis_of(const ArrayView& weights) const {
  const Spans& spans = history_.spans;
  const auto length_of = [&](Index steps) {
    return format_step(static_cast<double>(std::min(steps, history_.size())) * history_.step);
  };
  Basis best;
  Index first = 0;
  const auto consider = [&](Index members, Index plain, const std::string& words) {
    const float share = weights.segment(first, members).sum() / weights.sum();
    if (share > best.share) best = {words, share, first + plain};
    first += members;
  };
  const auto consider_rhythm = [&](Index period, Index max_cycles) {
    const Index cycles = std::min(max_cycles, history_.size() / period);
    Index heaviest = 0;
    weights.segment(first, variants_of_a_rhythm).maxCoeff(&heaviest);
    const std::string rhythm = describe_rhythm(static_cast<double>(period) * history_.step, cycles);
    if (cycles == 0) {
      consider(variants_of_a_rhythm, 0, "the last few values");
    } else if (heaviest >= variants_of_a_rhythm - summed_variants) {
      consider(variants_of_a_rhythm, heaviest, "the growth seen at " + rhythm);
    } else {
      consider(variants_of_a_rhythm, 2, rhythm);
    }
  };

  consider(3, 1, "the last few values");
  consider(level_count - 3, 1, "the median of the last " + length_of(spans.day));
  Index slope = 0;
  weights.segment(first, slope_count).maxCoeff(&slope);
  consider(
      slope_count, slope,
      slope >= slope_count - 2 ? "a change that is levelling off" : "the recent slope, continued");
  consider_rhythm(spans.day, max_days);
  consider_rhythm(spans.week, max_weeks);
  consider_rhythm(own_period_, max_own_cycles);
  consider(count - first, 2, "the same time on recent working days or weekends");
  return best;
}

}  // namespace foreload::batch_auto
