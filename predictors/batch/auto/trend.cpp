#include "predictors/batch/auto/trend.hpp"

#include <array>
#include <optional>

#include "predictors/batch/auto/medians.hpp"

namespace foreload::batch_auto {
namespace {

/// A line is sought through the last few hours, cut into blocks, and through the last few whole
/// cycles, whose medians are free of the rhythm.
constexpr std::array spans_in_hours{4.0, 8.0, 12.0, 24.0, 48.0, 96.0};
constexpr std::array<std::size_t, 4> spans_in_cycles{5, 7, 14, 28};
constexpr std::size_t most_blocks = 24;
constexpr std::size_t fewest_blocks = 6;  ///< unless they are all that there is

/// How far a block may lie from the line, as a share of the line's rise. A few blocks line up by
/// chance more easily than many.
constexpr double tolerance_per_block = 0.012;
constexpr double widest_tolerance = 0.06;

/// A longer line refines a shorter one's slope if they differ by no more than this share.
constexpr double same_slope = 0.25;

/// A move against the trend is a setback if it is this share of the line's rise.
constexpr double setback_share = 0.25;

struct Block {
  double time;
  double median;
};

/// `count` blocks of `width` steps.
struct Stretch {
  double width;
  std::size_t count;

  [[nodiscard]] double steps() const { return width * static_cast<double>(count); }
};

/// Up to `count` blocks, the newest first, leaving out empty ones.
std::vector<Block> last_blocks(std::span<const double> means, double width,
                               std::size_t count = SIZE_MAX) {
  std::vector<Block> blocks;
  Means values;
  for (std::size_t i = 1, end = means.size(); blocks.size() < count; ++i) {
    const std::size_t back = nearest_count(static_cast<double>(i) * width);
    if (back > means.size()) break;
    double times = 0;
    for (values.clear(); end > means.size() - back; --end) {
      if (std::isnan(means[end - 1])) continue;
      values.push_back(means[end - 1]);
      times += static_cast<double>(end - 1);
    }
    if (values.empty()) continue;
    blocks.push_back({times / static_cast<double>(values.size()), median_in_place(values)});
  }
  return blocks;
}

/// The Theil-Sen line, if about three blocks in four lie on it. The rest may be a passing burst,
/// but the newest must not have fallen behind: that is how a trend ends.
std::optional<Trend> straight_line(std::span<const Block> blocks) {
  if (blocks.size() < 3) return {};
  Means values;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (const Block& older : blocks.subspan(i + 1)) {
      values.push_back((blocks[i].median - older.median) / (blocks[i].time - older.time));
    }
  }
  const double slope = median_in_place(values);
  const auto height = [&](const Block& block) { return block.median - slope * block.time; };

  values.resize(blocks.size());
  std::ranges::transform(blocks, values.begin(), height);
  const double intercept = median_in_place(values);
  for (double& value : values) value = std::abs(value - intercept);
  std::ranges::sort(values);
  const double scatter = values[blocks.size() - 1 - (blocks.size() - 2) / 4];

  const double span = blocks.front().time - blocks.back().time;
  const double tolerance =
      std::abs(slope) * span *
      std::min(tolerance_per_block * static_cast<double>(blocks.size()), widest_tolerance);
  const double behind = (intercept - height(blocks.front())) * std::copysign(1.0, slope);
  if (std::max(scatter, behind) >= tolerance) return {};
  return Trend{.slope = slope, .doubt = 2 * scatter / span};
}

/// How often the series has moved against `rise`, on the time scale of that rise.
std::size_t count_setbacks(std::span<const double> means, double rise, double steps) {
  std::size_t setbacks = 0;
  bool in_setback = false;
  double extreme = HUGE_VAL;
  for (const Block& block : last_blocks(means, std::max(steps / 3, 1.0))) {
    // Going back in time, a setback is a climb from the lowest point since.
    const double height = block.median / rise;
    const double turn = in_setback ? extreme - height : height - extreme;
    if (turn > setback_share) {
      in_setback = !in_setback;
      setbacks += in_setback ? 1 : 0;
    }
    if (turn > setback_share || turn < 0) extreme = height;
  }
  return setbacks;
}

/// The time from which the slope explains the moves between blocks better than no slope does.
double find_onset(std::span<const Block> blocks, double slope) {
  double gain = 0;
  double best_gain = 0;
  std::size_t first = 0;
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    const double move = blocks[i - 1].median - blocks[i].median;
    gain += std::abs(move) - std::abs(move - slope * (blocks[i - 1].time - blocks[i].time));
    if (gain > best_gain) {
      best_gain = gain;
      first = i;
    }
  }
  return first + 1 == blocks.size() ? 0 : blocks[first].time;
}

/// The shortest first.
std::vector<Stretch> stretches_to_try(std::size_t history, const Calendar& calendar) {
  std::vector<Stretch> stretches;
  for (const double hours : spans_in_hours) {
    const std::size_t wanted = std::max(nearest_count(hours * calendar.hour), fewest_blocks);
    const std::size_t steps = std::min(wanted, history);
    const std::size_t count = std::min(steps, most_blocks);
    stretches.push_back({static_cast<double>(steps) / static_cast<double>(count), count});
    if (steps == history) break;
  }
  for (const std::size_t count : spans_in_cycles) {
    const Stretch stretch{calendar.cycle, count};
    if (stretch.steps() <= static_cast<double>(history)) stretches.push_back(stretch);
  }
  return stretches;
}

}  // namespace

Trend find_trend(std::span<const double> means, const Calendar& calendar) {
  // One setback may be a clean-up, but in a short history it is all that a rhythm has had time for.
  const std::size_t forgiven = static_cast<double>(means.size()) >= 3 * calendar.cycle ? 1 : 0;

  Trend trend;
  for (const Stretch& stretch : stretches_to_try(means.size(), calendar)) {
    const auto line = straight_line(last_blocks(means, stretch.width, stretch.count));
    if (!line) continue;
    const bool refines = std::abs(line->slope - trend.slope) <= same_slope * std::abs(trend.slope);
    if (trend.slope != 0 && !(refines && line->doubt <= trend.doubt)) continue;
    if (count_setbacks(means, line->slope * stretch.steps(), stretch.steps()) > forgiven) continue;
    trend = *line;
    trend.onset = find_onset(last_blocks(means, stretch.width), trend.slope);
  }
  return trend;
}

}  // namespace foreload::batch_auto
