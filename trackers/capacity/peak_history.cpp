#include "trackers/capacity/peak_history.hpp"

#include "core/text/error.hpp"

namespace foreload {

PeakHistory::Builder::Builder(Timeline timeline, Measure measure)
    : history_{std::move(timeline), {}}, measure_(measure) {
  Timeline& own = history_.timeline;
  if (measure.kind == SignalKind::level || own.spacing >= measure.load_window) return;
  windows_.emplace(StepGrid{own.steps_until_now().origin, measure.load_window});
  own.step = std::max(own.step, measure.load_window);
  own.spacing = measure.load_window;
}

void PeakHistory::Builder::add(Sample sample) {
  if (windows_) {
    close(windows_->add(sample));
  } else {
    keep(sample);
  }
}

void PeakHistory::Builder::close(const std::optional<Step>& window) {
  if (!window) return;
  const Seconds from_now = static_cast<double>(window->index + 1) * measure_.load_window;
  keep({history_.timeline.now + from_now.count(), window->mean});
}

void PeakHistory::Builder::keep(Sample value) {
  const Timeline& timeline = history_.timeline;
  const std::size_t age = steps_before_origin(value.time, timeline.steps_until_now());
  Means& extremes = history_.extremes;
  if (std::isnan(value.value) || age > Timeline::max_steps) return;
  if (extremes.empty()) extremes.assign(age, NAN);
  const std::optional<Limit>& limit = measure_.limit;
  double& extreme = extremes[extremes.size() - std::min(age, extremes.size())];
  extreme =
      limit && limit->is_floor ? std::fmin(extreme, value.value) : std::fmax(extreme, value.value);
  history_.present = value.value;
  if (limit && limit->is_reached_by(value.value) &&
      Seconds(timeline.now - value.time) < std::chrono::weeks(1))
    history_.time_at_limit += timeline.spacing;
}

PeakHistory PeakHistory::Builder::finish() && {
  if (windows_) close(windows_->open_step());
  if (history_.extremes.empty()) throw Error("it has no recent value; give a longer --step");
  return std::move(history_);
}

PeakHistory PeakHistory::of(std::span<const Sample> samples, Timeline timeline, Measure measure) {
  Builder builder(std::move(timeline), measure);
  for (const Sample& sample : samples) builder.add(sample);
  return std::move(builder).finish();
}

std::span<const double> PeakHistory::last_week() const {
  const std::size_t week = ForecastRequest{timeline.step}.steps_in(std::chrono::weeks(1));
  return std::span(extremes).last(std::clamp<std::size_t>(week, 1, extremes.size()));
}

double PeakHistory::recent_peak(bool lows) const {
  double peak = NAN;
  for (const double value : last_week())
    peak = lows ? std::fmin(peak, value) : std::fmax(peak, value);
  return peak;
}

ForecastRequest PeakHistory::request(const ForecastOptions& options) const {
  const Seconds ahead = static_cast<double>(options.horizon.steps(horizon_step)) * horizon_step;
  const std::size_t steps = ForecastRequest{timeline.step}.steps_in(ahead);
  return timeline.request_from_now(std::max<std::size_t>(steps, 1), options.level);
}

CapacityForecast PeakHistory::time_to(Limit limit, const ForecastOptions& options) const {
  const ForecastRequest asked = request(options);
  const RunningOut out = RunningOut::of(peak_towards(limit, options.predictor, extremes, asked),
                                        limit, present, timeline.spacing);
  return CapacityForecast::of(out, limit.value, out.start,
                              static_cast<double>(asked.steps) * asked.step);
}

PeakEstimate PeakHistory::peak(const ForecastOptions& options) const {
  const ForecastRequest asked = request(options);
  const PeakDistribution distribution(options.predictor, extremes, asked);
  if (distribution.request().steps < asked.steps) return {};
  return {distribution.quantile(0.5), distribution.quantile((1 + options.level) / 2)};
}

}  // namespace foreload
