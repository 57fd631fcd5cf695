#include "agent/series_table.hpp"

#include <algorithm>
#include <map>

#include "config/resolve.hpp"

namespace foreload {

void SeriesTable::configure(const Config& config, Schedule schedule, std::size_t max_replayed) {
  config_ = &config;
  schedule_ = schedule;
  for (Row& row : rows_) {
    SignalSpecRef spec = spec_of(*row.signal);
    if (spec->source == row.series->spec().source) {
      row.series->configure(std::move(spec), max_replayed);
    } else {
      row.series.reset();
    }
  }
  std::erase_if(rows_, [](const Row& row) { return !row.series; });
}

void SeriesTable::update(const Frame& frame) {
  if (frame.tick < 0) return;  // from a feed that has yet to learn which signals it has
  if (!std::ranges::equal(rows_, frame.readings, {}, &Row::signal, &Reading::signal))
    align_with(frame);
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_[i].series->update(frame.readings[i], frame);
}

void SeriesTable::align_with(const Frame& frame) {
  std::map<Signal, std::unique_ptr<Series>> known;
  for (Row& row : rows_) known[*row.signal] = std::move(row.series);

  rows_.clear();
  for (const Reading& reading : frame.readings) {
    Row row{reading.signal, std::move(known[*reading.signal])};
    if (!row.series)
      row.series = std::make_unique<Series>(row.signal, spec_of(*row.signal), *recorder_, frame);
    rows_.push_back(std::move(row));
  }
}

SignalSpecRef SeriesTable::spec_of(const Signal& signal) {
  SignalSpec spec = resolve_spec(*config_, signal, schedule_);
  if (!last_spec_ || *last_spec_ != spec)
    last_spec_ = std::make_shared<const SignalSpec>(std::move(spec));
  return last_spec_;
}

}  // namespace foreload
