#include "agent/history/fit_stage.hpp"

#include "trackers/predictors/batch/curve.hpp"

namespace foreload {
namespace {

/// The most series in one fit, which bounds its memory.
constexpr std::size_t max_group = 16;

/// While many series are being fitted, those that are done are published this often.
constexpr std::chrono::seconds publish_interval{1};

/// Queried series come last, so that a large query cannot hold up the node's own.
auto group_key(const LongForecaster* each) {
  const Models& models = each->spec().batch;
  return std::tuple_cat(std::tuple(each->spec().history_source, each->newest(),
                                   each->steps_wanted(), models.horizons.empty()),
                        std::tie(each->series().signal->name, models.predictors, models.level));
}

}  // namespace

FitStage::FitStage(HistoryQueues& queues, Store& store, Clocks clocks)
    : queues_(queues), store_(store), clocks_(std::move(clocks)) {}

void FitStage::work(const std::stop_token& stop) {
  anomalies_.set_zone(zone_.get());
  const bool has_steps = take_steps();
  anomalies_.update(clocks_.boot());
  if (!has_steps) return;
  const std::vector<LongForecaster*> due = find_due(stop);
  for (Group rest = due; !rest.empty() && !stop.stop_requested();) {
    std::size_t size = 1;
    while (size < std::min(rest.size(), max_group) && group_key(rest[size]) == group_key(rest[0]))
      ++size;
    update(rest.first(size));
    rest = rest.subspan(size);
    if (clocks_.boot() - published_at_ >= publish_interval) publish();
  }
  publish();
}

bool FitStage::take_steps() {
  const bool any = queues_.steps_to_fit.receive([&](std::span<const ClosedStep> steps) {
    for (const ClosedStep& closed : steps) {
      forecasters_.try_emplace(closed.series->id, closed).first->second.take(closed);
      anomalies_.take(closed);
    }
  });
  std::erase_if(forecasters_, [](const auto& entry) { return entry.second.series().gone.load(); });
  return any;
}

std::vector<LongForecaster*> FitStage::find_due(const std::stop_token& stop) {
  const Slot now = slot_at(clocks_.wall());
  std::vector<LongForecaster*> due;
  for (auto& [id, forecaster] : forecasters_) {
    if (stop.stop_requested() || !forecaster.is_due(now)) continue;
    if (!forecaster.is_restored()) restore(forecaster);
    if (forecaster.series().history.span_until(forecaster.newest()) > 0) due.push_back(&forecaster);
  }
  std::ranges::sort(due, {}, [](const LongForecaster* each) {
    return std::tuple_cat(group_key(each), std::tie(each->series().signal->labels));
  });
  return due;
}

void FitStage::restore(LongForecaster& forecaster) {
  std::vector<Sample> means;
  std::vector<Sample> highs;
  std::vector<StoredForecast> forecasts;
  store_.read([&](Database& file) {
    const StoredSignal stored = StoredSignal::of(*forecaster.series().signal);
    if (forecaster.spec().history_source == HistorySource::store) {
      means = read_means(file, stored);
      highs = read_highs(file, stored);
    }
    forecasts = read_forecasts(file, stored);
  });
  const double since = forecaster.series().since;
  for (auto* const slots : {&means, &highs})
    std::erase_if(*slots, [&](Sample slot) { return slot.time < since; });
  std::erase_if(forecasts, [&](const StoredForecast& forecast) {
    return start_of(forecast.slot - forecast.horizon + 1) < since;
  });
  forecaster.restore(means, highs, forecasts);
}

void FitStage::update(Group group) {
  if (std::ranges::any_of(group, &LongForecaster::needs_fit)) fit(group);
  for (LongForecaster* each : group) {
    for (StoredForecast& issued : each->update()) {
      if (store_.is_wanted())
        queues_.forecasts_to_store.add({each->series().signal, std::move(issued)});
    }
  }
}

void FitStage::fit(Group group) const {
  const LongForecaster& first = *group.front();
  std::size_t length = 0;
  for (const LongForecaster* each : group)
    length = std::max(length, each->series().history.span_until(first.newest()));
  std::vector<Means> window;
  window.reserve(group.size());
  for (const LongForecaster* each : group)
    window.push_back(each->series().history.window(first.newest(), length));

  const Models& models = first.spec().batch;
  const auto zone = zone_.get();
  const ForecastRequest request{slot_length,
                                first.steps_wanted() + LongForecaster::max_refit_interval,
                                models.level, start_of(first.newest() + 1), zone.get()};
  // With no horizon to export, only the first predictor is needed, for capacities and probes.
  const std::size_t predictors = models.horizons.empty() ? 1 : models.predictors.size();
  std::vector<std::vector<std::shared_ptr<const Curve>>> curves(group.size());
  for (const std::string& predictor : std::span(models.predictors).first(predictors)) {
    std::vector<Curve> made =
        forecast_curves(predictor, window, request, first.spec().descriptor.range());
    for (std::size_t i = 0; i < group.size(); ++i)
      curves[i].push_back(std::make_shared<const Curve>(std::move(made[i])));
  }
  for (std::size_t i = 0; i < group.size(); ++i) group[i]->set_fit(std::move(curves[i]), request);
}

void FitStage::publish() {
  auto finished = std::make_shared<LongForecasts>();
  for (const auto& [id, forecaster] : forecasters_) {
    if (forecaster.forecast()) finished->emplace(id, forecaster.forecast());
  }
  queues_.long_forecasts.set(std::move(finished));
  published_at_ = clocks_.boot();
  if (queues_.forecasts_to_store.send()) queues_.for_store.notify();
}

}  // namespace foreload
