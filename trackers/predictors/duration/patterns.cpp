#include "trackers/predictors/duration/patterns.hpp"

#include "core/stats/segmentation.hpp"

namespace foreload {
namespace {

double sdev_of(std::span<const double> values) {
  return std::sqrt(variance_of(values));
}

}  // namespace

PatternSettings PatternSettings::from(Spec& spec) {
  PatternSettings settings;
  settings.m = spec.number("m", 0.1, 1000).value_or(settings.m);
  settings.latest = spec.count("latest", 1, 100).value_or(settings.latest);
  settings.k = spec.count("k", 1, 1440).value_or(0);
  settings.unit = std::chrono::minutes(spec.count("minutes", 5, 1440).value_or(15));
  return settings;
}

DailyUnits::DailyUnits(Seconds unit)
    : unit_(unit), units_(static_cast<std::size_t>(std::ceil(std::chrono::days(1) / unit))) {}

void DailyUnits::add(const FinishedRun& run) {
  const auto unit = static_cast<std::size_t>(run.start.time_of_day / unit_.count());
  units_[std::min(unit, units_.size() - 1)].add(run.seconds);
}

std::vector<double> DailyUnits::representative() const {
  std::vector<double> means;
  for (const Mean& unit : units_) {
    if (unit.count() > 0) means.push_back(unit.value());
  }
  return means;
}

std::vector<double> DailyUnits::times() const {
  std::vector<double> times;
  for (std::size_t i = 0; i < units_.size(); ++i) {
    if (units_[i].count() > 0) times.push_back(static_cast<double>(i) * unit_.count());
  }
  return times;
}

double max_sdev(double mean, double m) {
  return m / 100 * mean / 3;
}

Segments segments_of(std::span<const double> representative, const PatternSettings& settings) {
  return k_max_sdev(representative, max_sdev(mean_of(representative), settings.m),
                    settings.k > 0 ? settings.k : choose_k(representative));
}

std::vector<Pattern> valid_patterns(std::span<const double> representative,
                                    const Segments& segments) {
  constexpr std::size_t shortest = PatternSettings::min_pattern;
  std::vector<Pattern> patterns;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const auto own = segments[i].of(representative);
    const auto next = segments[(i + 1) % segments.size()].of(representative);
    if (own.size() < shortest) continue;
    patterns.push_back({segments[i], mean_of(own), sdev_of(own),
                        next.size() >= shortest ? next.front() : mean_of(next)});
  }
  return patterns;
}

// What is left after a turning point is matched if it is long enough, as the paper's prose has it.
NormalRun match(std::span<const double> latest, std::span<const Pattern> patterns,
                double max_sdev) {
  while (latest.size() > 1 && sdev_of(latest) >= max_sdev) latest = latest.subspan(1);
  const double mean = mean_of(latest);
  if (latest.size() < PatternSettings::min_pattern || patterns.empty()) return {mean, max_sdev};

  const Pattern& nearest = *std::ranges::min_element(
      patterns, {}, [&](const Pattern& pattern) { return std::abs(pattern.mean - mean); });
  if (sdev_of(latest) > nearest.sdev) return {nearest.turning_point, max_sdev};
  return {nearest.mean, nearest.sdev};
}

}  // namespace foreload
