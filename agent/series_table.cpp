#include "agent/series_table.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace foreload {

void SeriesTable::update(const Frame& frame, const Config& config) {
  if (!std::exchange(aligned_, true) ||
      !std::ranges::equal(rows_, frame.readings, {}, &Row::source, &Reading::signal)) {
    align_with(frame, config);
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Reading& reading = frame.readings[i];
    const auto capacity = rows_[i].capacity ? rows_[i].capacity : reading.capacity;
    rows_[i].series->update(reading.value, capacity, frame);
  }
}

void SeriesTable::align_with(const Frame& frame, const Config& config) {
  const auto key = [](const Signal& signal) {
    return std::tuple(signal.name, signal.labels, signal.unit);
  };
  std::map<decltype(key({})), std::unique_ptr<Series>> known;
  for (Row& row : rows_) known[key(*row.source)] = std::move(row.series);

  rows_.clear();
  for (const Reading& reading : frame.readings) {
    const Signal& signal = *reading.signal;
    Row row{reading.signal, std::move(known[key(signal)]), std::nullopt};
    if (!row.series) row.series = std::make_unique<Series>(signal, pace_, *recorder_, frame);
    const auto set = config.capacities.find(signal.queried ? signal.name : signal.id());
    if (set != config.capacities.end()) row.capacity = set->second;
    rows_.push_back(std::move(row));
  }
}

}  // namespace foreload
