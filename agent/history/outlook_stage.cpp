#include "agent/history/outlook_stage.hpp"

#include "predictors/batch/registry.hpp"

namespace foreload {
namespace {

/// It bounds the memory of one fit, and how long a stop waits for it.
constexpr std::size_t largest_group = 16;

}  // namespace

OutlookStage::OutlookStage(Mail& mail, Archive& archive, Clocks clocks)
    : mail_(mail), archive_(archive), clocks_(std::move(clocks)) {}

void OutlookStage::configure(const LongModels& models) {
  if (models_ && *models_ == models) return;
  models_ = std::make_shared<const LongModels>(models);
  predictors_.clear();
  for (const std::string& spec : models.predictors) {
    // With no horizon to export, only the first is needed, for capacities and probes.
    if (predictors_.empty() || !models.horizons.empty())
      predictors_.push_back(batch_predictors().make(spec));
  }
  for (auto& [subject, series] : series_) series.configure(models_);
}

void OutlookStage::work(const std::stop_token& stop) {
  take_mail();
  const Slot now = slot_at(clocks_.wall());
  std::vector<LongSeries*> due;
  for (auto& [subject, series] : series_) {
    if (stop.stop_requested()) return;
    if (series.wants_its_past() && std::abs(now - series.newest()) <= Outlook::longest_current)
      restore(series);
    if (series.is_due(now)) due.push_back(&series);
  }

  // The node's own come first, so that a large query cannot hold them up.
  const auto group_of = [](const LongSeries* series) {
    return std::tuple(series->signal().queried, std::string_view(series->signal().name),
                      series->newest(), series->steps_wanted());
  };
  std::ranges::sort(due, {}, [&](const LongSeries* series) {
    return std::tuple_cat(group_of(series), std::tie(series->signal().labels));
  });
  for (auto rest = std::span(due); !rest.empty() && !stop.stop_requested();) {
    std::size_t size = 1;
    while (size < std::min(rest.size(), largest_group) && group_of(rest[size]) == group_of(rest[0]))
      ++size;
    update(rest.first(size));
    rest = rest.subspan(size);
  }
}

void OutlookStage::take_mail() {
  mail_.means_to_fit.receive([&](std::span<const SlotMean> means) {
    for (const SlotMean& mean : means) {
      const auto [place, is_new] = series_.try_emplace(mean.subject.get(), mean.subject);
      if (is_new) place->second.configure(models_);
      place->second.take(mean);
    }
  });
  std::erase_if(series_, [](const auto& entry) { return entry.second.is_gone(); });
}

void OutlookStage::restore(LongSeries& series) {
  std::vector<Sample> means;
  std::vector<IssuedForecast> forecasts;
  archive_.read([&](Database& file) {
    const StoredSignal stored = StoredSignal::of(series.signal());
    if (!series.signal().queried) means = read_means(file, stored);
    forecasts = read_forecasts(file, stored);
  });
  series.restore(means, forecasts);
}

void OutlookStage::update(std::span<LongSeries* const> group) {
  if (std::ranges::any_of(group, &LongSeries::needs_fit)) fit(group);
  std::vector<std::pair<const Signal*, IssuedForecast>> issued;
  for (LongSeries* series : group) {
    for (IssuedForecast& forecast : series->publish())
      issued.emplace_back(&series->signal(), std::move(forecast));
  }
  if (issued.empty()) return;
  archive_.write([&](Database& file) {
    file.transaction([&] {
      SeriesWriter writer(file);
      for (const auto& [signal, forecast] : issued) writer.add_forecast(*signal, forecast);
    });
  });
}

void OutlookStage::fit(std::span<LongSeries* const> group) const {
  const Slot newest = group.front()->newest();
  std::size_t length = 0;
  for (const LongSeries* series : group)
    length = std::max(length, series->history().span_until(newest));
  std::vector<Means> window;
  window.reserve(group.size());
  for (const LongSeries* series : group) window.push_back(series->history().window(newest, length));

  const Question question{slot_length, group.front()->steps_wanted() + LongSeries::longest_rest,
                          models_->level};
  std::vector<std::vector<Curve>> curves(group.size());
  for (const auto& predictor : predictors_) {
    std::vector<Curve> made = predictor->forecast(window, question);
    for (std::size_t i = 0; i < group.size(); ++i) curves[i].push_back(std::move(made[i]));
  }
  for (std::size_t i = 0; i < group.size(); ++i) group[i]->set_curves(std::move(curves[i]));
}

}  // namespace foreload
