#include "trackers/predictors/batch/timeline.hpp"

#include "core/stats/gaps.hpp"

namespace foreload {
namespace {

/// A Unix time in a double is good to about this.
constexpr double microsecond = 1e-6;

}  // namespace

std::optional<Seconds> spacing_of(std::span<const Sample> samples) {
  constexpr std::size_t considered = 1001;
  std::vector<double> spacings;
  for (std::size_t i = samples.size(); i > 1 && spacings.size() < considered; --i) {
    const double spacing = std::round((samples[i - 1].time - samples[i - 2].time) * 1e6) / 1e6;
    if (spacing > 0) spacings.push_back(-spacing);  // of two in the middle, the shorter
  }
  return spacings.empty() ? std::nullopt : std::optional(Seconds(-median_of(spacings)));
}

Seconds Timeline::step_for(const Horizon& horizon) const {
  using namespace std::chrono_literals;
  constexpr double max_steps_ahead = 10'000;
  const auto length_at = [&](Seconds each) {
    return horizon.length(std::chrono::ceil<Duration>(each));
  };
  if (horizon.length(1s) != horizon.length(2s)) return spacing;  // a number of steps
  for (const Seconds each : std::initializer_list<Seconds>{spacing, 1min, 5min, 1h, 24h}) {
    if (each >= spacing && length_at(each) / each <= max_steps_ahead) return each;
  }
  return spacing;
}

MeanSteps::MeanSteps(const Timeline& timeline, bool on_multiples) {
  const double last = timeline.now;
  const double length = timeline.step.count();
  end = on_multiples ? (std::floor((last + microsecond) / length) + 1) * length : last + length;
  // On its own spacing, a sample that is a little early still belongs to its step.
  grid = {end - (on_multiples ? microsecond : length / 2), timeline.step};
  // With less than a sample to spare, the clock may just have been early.
  ends_in_mid_step = last + 1.5 * timeline.spacing.count() < end;
}

Means MeanSteps::means_of(std::span<const Sample> samples, std::size_t count) const {
  Means means = summarise_steps(samples, grid, count);
  if (ends_in_mid_step && !std::isnan(newest_in(std::span(means).first(count - 1))))
    means.back() = NAN;
  return means;
}

}  // namespace foreload
