#include "trackers/predictors/batch/auto/features.hpp"

#include <cassert>
#include <numbers>

#include "trackers/predictors/batch/auto/change_points.hpp"

namespace foreload::batch_auto {
namespace {

float cosine_of_turns(double turns) {
  return static_cast<float>(std::cos(2 * std::numbers::pi * turns));
}

/// The correlation of the last `span` values with those `lag` before them, or 0 if there are few.
float likeness(const ArrayView& values, Index span, Index lag) {
  span = std::min(span, values.size() - lag);
  if (span < 3) return 0;
  const auto centred = [&](Index ago) -> Array {
    const ArrayView part = values.segment(values.size() - ago - span, span);
    return part - part.mean();
  };
  const Array now = centred(0);
  const Array then = centred(lag);
  return (now * then).sum() / (now.matrix().norm() * then.matrix().norm() + 1e-12F);
}

/// The mean of the last whole cycles of rows; or the rows, if they are less than a cycle.
Paths mean_of_cycles(const Paths& rows, Index period) {
  period = std::min(period, rows.rows());
  const Index cycles = rows.rows() / period;
  Paths sum = rows.bottomRows(period);
  for (Index i = 2; i <= cycles; ++i) sum += rows.middleRows(rows.rows() - i * period, period);
  return sum / static_cast<float>(cycles);
}

}  // namespace

Features::Features(const History& history, Index ahead)
    : history_(history), candidates_(history), paths_(candidates_.forecast(history.size(), ahead)) {
  const ArrayView last_week = newest(history.x, history.spans.week);
  usual_ << rough_quantile(last_week, 0.05F), last_week.mean(), rough_quantile(last_week, 0.95F);
  replay_candidates();
  add_levels();
  add_movement();
  add_precedents();
  add_calendar();
  assert(filled_ == series_input_size);
}

void Features::replay_candidates() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Index size = history_.size();
  // In a short history the replays are closer together.
  const std::array<Index, replay_count> wanted{2 * hour, 6 * hour, day, 2 * day, 4 * day, week};
  constexpr std::array<Index, replay_count> max_percent{8, 16, 34, 45, 60, 80};

  Eigen::ArrayXXf errors(Candidates::count, record_rows);
  Array lengths(replay_count);
  for (Index replay = 0; replay < replay_count; ++replay) {
    const auto i = static_cast<std::size_t>(replay);
    const Index back = std::max<Index>(1, std::min(wanted[i], size * max_percent[i] / 100));
    Paths paths = candidates_.forecast(size - back, back);
    const Array outcomes = history_.x.tail(back);
    const Array weights = history_.observed.tail(back) / history_.observed.tail(back).sum();
    const bool scores_peak = replay == 2 || replay == replay_count - 1;
    for (Index c = 0; c < Candidates::count; ++c) {
      if (scores_peak) {
        errors(c, replay_count + (replay == 2 ? 0 : 1)) =
            std::abs(paths.col(c).maxCoeff() - outcomes.maxCoeff());
      }
      paths.col(c) = (paths.col(c) - outcomes).abs();
      errors(c, replay) = (paths.col(c) * weights).sum();
    }
    if (replay == 4) errors_by_phase_[1] = mean_of_cycles(paths, day);
    if (scores_peak) errors_by_phase_[replay == 2 ? 0 : 2] = std::move(paths);
    lengths[replay] = log_ratio(back, wanted[i]) / 2;
  }

  const ArrayView last_week = newest(history_.x, week);
  const Array of_days = errors.middleCols(2, replay_count - 2).reshaped();
  scale_ = std::max({rough_quantile(of_days, 0.3F),
                     1e-3F * (last_week.maxCoeff() - last_week.minCoeff()), 1e-5F});

  Eigen::ArrayXXf logs = ((errors / scale_).min(max_value) + 0.02F).log();
  Array medians(record_rows);
  for (Index row = 0; row < record_rows; ++row) {
    medians[row] = rough_median(logs.col(row));
    logs.col(row) -= medians[row];
  }
  filled_ = record_size + record_rows + replay_count;
  series_input_.head(filled_) << logs.reshaped(), medians, lengths;
}

void Features::add_value(float value) {
  add(std::asinh(std::clamp(value / scale_, -max_value, max_value)) / 2);
}

void Features::add_age(Index steps) {
  add(log_ratio(steps + 1, history_.spans.day) / 3);
}

// Where the last value lies, and how it got there.
void Features::add_levels() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Array& x = history_.x;
  const Index size = x.size();
  const ArrayView last_week = newest(x, week);
  add_value(last_week.minCoeff());
  for (const float share : {0.05F, 0.25F, 0.5F, 0.75F, 0.95F})
    add_value(rough_quantile(last_week, share));
  add_value(last_week.maxCoeff());
  add_value(x.maxCoeff());
  add_value(x.head(std::max<Index>(1, size - day)).maxCoeff());
  add_value(history_.from_user(0));
  for (const Index lag : {Index{1}, Index{2}, hour + 2, 2 * hour + 2, 3 * hour + 3, 8 * hour, day})
    add_value(x[std::max<Index>(0, size - 1 - lag)]);
  for (const Index days_ago : {0, 1, 2, 3, 5, 6, 7})
    add_value(rough_median(newest(x.head(std::max<Index>(1, size - days_ago * day)), day)));

  // Whether the last day was like those before it.
  for (const Index days_ago : {0, 1, 2}) {
    const ArrayView one_day = newest(x.head(std::max<Index>(1, size - days_ago * day)), day);
    add_value(rough_quantile(one_day, 0.9F) - rough_quantile(one_day, 0.1F));
  }
  add_value(newest(x, day).maxCoeff());
  add(likeness(x, day, day));
  add(likeness(x, day, week));
  add(likeness(history_.changes, day, day));
}

// The sizes of its changes, and how much each lag remembers.
void Features::add_movement() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Array& x = history_.x;
  const Index size = x.size();
  const ArrayView changes = newest(history_.changes, 2 * week);
  add_value(10 * changes.minCoeff());
  for (const float share : {0.02F, 0.25F, 0.5F, 0.75F, 0.98F})
    add_value(10 * rough_quantile(changes, share));
  add_value(10 * changes.maxCoeff());
  const ArrayView recent = newest(x, 2 * week);
  for (Index lag : {Index{1}, Index{2}, 3 * hour + 1, day / 2 + 1, day}) {
    lag = std::min(lag, recent.size() - 1);
    const Array moves = (recent.tail(recent.size() - lag) - recent.head(recent.size() - lag)).abs();
    add_value(3 * moves.mean());
    add_value(3 * rough_median(moves));
  }
  add_value(3 * newest(changes, 3 * hour + 3).abs().mean());

  const Array jumps = history_.changes - history_.flow;
  const Index since_drop = age_of_last(jumps < 0);
  add(std::log1p(static_cast<float>((newest(jumps, 2 * week) < 0).count())) / 2);
  add_age(since_drop);
  add_value(since_drop < size ? jumps[size - 1 - since_drop] : 0);
  add_age(age_of_last(jumps > 0));
  add((changes == 0).cast<float>().mean());
  add(std::log1p(static_cast<float>(age_of_last(changes != 0))) / 3);
}

// How long it has done what it does now, and how such spells ended before.
void Features::add_precedents() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Array& x = history_.x;
  const RecentLine line = straightest_line(newest(x, 4 * week));
  add_age(line.steps);
  add(log_ratio(line.steps, x.size()) / 3);
  add(std::log1p(line.straightness) / 3);
  add_value(line.slope * static_cast<float>(line.steps));

  const Index shifted = steps_since_shift(newest(x, week));
  const double shift_time = history_.days_since_monday(x.size() - shifted);
  add_age(shifted);
  add(are_real ? std::pow(std::max(0.0F, cosine_of_turns(shift_time)), 4.0F) : 0);
  add_value(newest(x, shifted).mean() - newest(x, week).mean());

  // A run is a spell at least half as far from the median as the last value, which is 0.
  const float usual = rough_median(newest(x, 2 * week));
  const auto add_runs = [&](const Runs& runs) {
    const auto present = static_cast<float>(std::max<Index>(1, runs.present));
    const bool any = runs.earlier.size() > 0;
    add(std::log(present) / 3);
    add(std::log1p(static_cast<float>(runs.earlier.size())) / 2);
    add(any ? std::log(rough_median(runs.earlier) / present) / 2 : 0);
    add(any ? std::log(runs.earlier.maxCoeff() / present) / 2 : 0);
    const auto as_long = static_cast<float>((runs.earlier >= present).count());
    const auto longer = static_cast<float>((runs.earlier >= 2 * present).count());
    add(std::log((longer + 0.5F) / (as_long - longer + 0.5F)) / 2);
  };
  add_runs(Runs((usual - x) * usual > usual * usual / 2));
  add_runs(Runs((usual - x).abs() > std::abs(usual) / 2));
  // The same run features follow, on first differences.
  const Array& changes = history_.changes;
  const float usual_pace = rough_median(newest(changes, 2 * week));
  const float pace = rough_median(newest(changes, 3)) - usual_pace;
  add_runs(Runs((changes - usual_pace) * pace > pace * pace / 2));

  // Whether the last two days differ from the day before by a constant, or in proportion.
  for (const Index days_ago : {0, 1}) {
    const Index end = x.size() - days_ago * day;
    const Index span = std::min(day, end - day);
    const Array gains = span > 0
                            ? Array(x.segment(end - span, span) - x.segment(end - day - span, span))
                            : Array(Array::Zero(1));
    const float gain = rough_median(gains);
    add_value(3 * gain);
    add_value(3 * (gains - gain).abs().mean());
  }
}

void Features::add_calendar() {
  const auto [hour, day, week, are_real] = history_.spans;
  const Index size = history_.size();
  add(1 - newest(history_.observed, week).mean());
  add(log_ratio(std::min<Index>(day, 1440), 24) / 2);
  add(log_ratio(size, week) / 2);
  add(std::min(log_ratio(size, 64), 1.0F));
  add(log_ratio(candidates_.own_period(), day) / 2);
  const double now = history_.days_since_monday(size);
  add(are_real ? cosine_of_turns(now) : 0);
  add(are_real ? cosine_of_turns(now - 0.25) : 0);
  add(history_.is_weekend(size - 1) ? 1 : 0);
  add(history_.is_weekend(size - 1 - day) ? 1 : 0);
}

float Features::recurring_at(Index step) const {
  const Index day = history_.spans.day;
  const Index yesterday = history_.size() - day + step % day;
  if (yesterday < 0) return 0;
  return std::min(history_.x[yesterday],
                  history_.x[yesterday >= day ? yesterday - day : yesterday]);
}

StepInputs Features::step_inputs(std::span<const Index> steps) const {
  const auto [hour, day, week, are_real] = history_.spans;
  StepInputs made(std::ssize(steps));
  for (Index i = 0; i < made.spreads.size(); ++i) {
    const Index step = steps[static_cast<std::size_t>(i)];
    Eigen::Array<float, kernel_count, 1> centres;
    centres << paths_.row(step).transpose(), usual_, recurring_at(step);
    made.centres.col(i) = centres = (centres / scale_).min(max_value).max(-max_value);
    // Further than it was trained, the network sees only the candidates move on.
    const Index lead = std::min(step + 1, (are_real ? max_trained_days : 30) * day);
    const float middle = rough_median(centres);
    const auto offsets = (centres - middle).eval();
    const float spread = made.spreads[i] = rough_median(offsets.abs().eval()) + 0.1F;
    const double time = history_.days_since_monday(history_.size() + step);
    const auto turns = [&](Index period) {
      return static_cast<double>(step + 1) / static_cast<double>(period);
    };
    const auto distances = compressed(offsets / spread);

    auto record = made.records.col(i).array().reshaped(Candidates::count, step_record_rows);
    Eigen::Array<float, 2, phase_replay_count> typical;
    record.setZero();
    typical.setZero();
    for (Index row = 0; row < phase_replay_count; ++row) {
      const Paths& errors = errors_by_phase_[static_cast<std::size_t>(row)];
      const Index period = errors.rows() == week ? week : day;
      const Index at = errors.rows() - period + step % period;
      if (at < 0) continue;  // the replay is too short to have been at this time of day
      const auto logs = ((errors.row(at).transpose() / scale_).min(max_value) + 0.1F).log().eval();
      typical.col(row) << logs.mean(), logs.minCoeff();
      record.col(row) = logs - typical(0, row);
    }
    record.col(phase_replay_count) = distances.head(Candidates::count).abs();

    made.inputs.col(i) << distances, typical.reshaped() / 2, std::asinh(middle) / 2,
        std::log(spread), log_ratio(lead, day) / 2, log_ratio(std::min<Index>(lead, 2016), 1) / 4,
        std::min(log_ratio(lead, history_.size()), 5.0F) / 2, cosine_of_turns(turns(day)),
        cosine_of_turns(turns(week)), are_real ? cosine_of_turns(time) : 0,
        are_real ? cosine_of_turns(time - 0.25) : 0,
        history_.is_weekend(history_.size() + step) ? 1 : 0;
  }
  return made;
}

}  // namespace foreload::batch_auto
