#include "config/config.hpp"
#include "core/text/error.hpp"
#include "core/text/zone.hpp"
#include "foreload/foreload.hpp"
#include "trackers/capacity/peak_history.hpp"
#include "trackers/predictors/batch/curve.hpp"

namespace foreload {

struct History::Parts {
  [[nodiscard]] ForecastOptions ahead(Seconds horizon) const {
    if (!(horizon >= Duration(1) && horizon <= std::chrono::years(100)))
      throw Error("a horizon must be from a millisecond to a hundred years");
    return {options.predictor, Horizon::of(std::chrono::round<Duration>(horizon)), options.level};
  }

  [[nodiscard]] Timeline timeline() const {
    const Seconds spacing = spacing_of(samples).value_or(options.step.value_or(Seconds(1)));
    return {samples.back().time, spacing, options.step.value_or(spacing), zone};
  }

  [[nodiscard]] PeakHistory peaks(const Horizon& horizon, Seconds load_window) const {
    Timeline own = timeline();
    if (!options.step) own.step = own.step_for(horizon);
    return PeakHistory::of(
        samples, std::move(own),
        {options.kind == Kind::load ? SignalKind::load : SignalKind::level, {}, load_window});
  }

  Options options;
  std::shared_ptr<const Zone> zone;
  std::vector<Sample> samples{};  ///< oldest first, with no gap among them
};

History::History() : History(Options{}) {}

History::History(const Options& options)
    : parts_(new Parts{options, std::make_shared<const Zone>(options.timezone)}) {
  checked_batch_predictor(options.predictor);
  checked_level(options.level);
  if (!(options.step.value_or(Seconds(1)) >= Duration(1) && options.keep > Seconds()))
    throw Error(
        "a step must be at least a millisecond, and what is kept must be more than nothing");
}

History::History(History&& other) noexcept = default;
History& History::operator=(History&& other) noexcept = default;
History::~History() = default;

void History::add(Time time, double value) {
  add(Seconds(time.time_since_epoch()).count(), value);
}

void History::add(double unix_seconds, double value) {
  constexpr double latest_time = 8e9;  // the system's clock counts little further
  if (!(std::abs(unix_seconds) < latest_time)) throw Error("{} is not a Unix time", unix_seconds);
  if (!(std::abs(value) <= max_magnitude)) return;
  std::vector<Sample>& samples = parts_->samples;
  const auto after = [&](double time) {
    return std::ranges::upper_bound(samples, time, {}, &Sample::time);
  };
  samples.insert(after(unix_seconds), {unix_seconds, value});
  // Old samples go in batches, since erasing them moves all the others.
  const auto oldest_kept = after(samples.back().time - parts_->options.keep.count());
  if (8 * (oldest_kept - samples.begin()) > std::ssize(samples) && oldest_kept != samples.end())
    samples.erase(samples.begin(), oldest_kept);
}

std::vector<History::Point> History::forecast(Seconds horizon) const {
  const ForecastOptions ahead = parts_->ahead(horizon);
  const std::vector<Sample>& samples = parts_->samples;
  if (samples.empty()) return {};
  const Timeline timeline = parts_->timeline();
  const MeanSteps steps(timeline, parts_->options.step.has_value());
  const Means means = steps.means_of(
      samples,
      std::min(steps_before_origin(samples.front().time, steps.grid), Timeline::max_steps));
  const ForecastRequest request{timeline.step, ahead.horizon.steps(timeline.step), ahead.level,
                                steps.end, timeline.zone.get()};
  const std::vector<Curve> curves = forecast_curves(ahead.predictor, {&means, 1}, request);
  std::vector<Point> points;
  for (const auto& [value, lower, upper] : curves.front()) {
    const Seconds time = Seconds(steps.end) + static_cast<double>(points.size()) * timeline.step;
    points.push_back(
        {Time(std::chrono::round<std::chrono::microseconds>(time)), value, lower, upper});
  }
  return points;
}

std::optional<History::Peak> History::peak(Seconds horizon) const {
  const ForecastOptions ahead = parts_->ahead(horizon);
  if (parts_->samples.empty()) return std::nullopt;
  const auto [median, upper] =
      parts_->peaks(ahead.horizon, parts_->options.step.value_or(slot_length)).peak(ahead);
  return std::isnan(median) ? std::nullopt : std::optional(Peak{median, upper});
}

History::TimeLeft History::time_to(double capacity, Seconds horizon) const {
  const ForecastOptions ahead = parts_->ahead(horizon);
  if (!(std::abs(capacity) <= max_magnitude)) throw Error("{} is not a capacity", capacity);
  if (parts_->samples.empty()) return {};
  const CapacityForecast found =
      parts_->peaks(ahead.horizon, slot_length).time_to({capacity}, ahead);
  const auto until = [&](double time) {
    return time == HUGE_VAL
               ? std::nullopt
               : std::optional(Seconds(seconds_until(time, parts_->samples.back().time)));
  };
  return {until(found.likely), until(found.earliest), until(found.latest), found.chance};
}

}  // namespace foreload
