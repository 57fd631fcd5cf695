#include "agent/adviser.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/signals/descriptor.hpp"

namespace foreload {

void Adviser::configure(const Config& config) {
  chosen_ = config.load_signals;
  policy_.configure(config.policy);
}

void Adviser::update(Tables tables, Instant now) {
  resources_.clear();
  const auto missing = std::ranges::find_if(
      chosen_, [&](const std::string& id) { return !gather(id, tables, now); });
  if (missing != chosen_.end()) resources_.clear();

  const LoadState state = policy_.update(resources_, now).state;
  if (state == LoadState::warming) return;
  const bool already_logged = std::exchange(stale_logged_, state == LoadState::stale);
  if (state != LoadState::stale || already_logged) return;
  log_(Severity::warning,
       missing != chosen_.end()
           ? fmt::format("the load is stale and the weight neutral: no recent sample of {}",
                         *missing)
           : "the load is stale and the weight neutral: no chosen signal has a known capacity");
}

bool Adviser::gather(const std::string& id, Tables tables, Instant now) {
  const auto add = [&](const Series& series) {
    if (!series.has_load()) return true;
    const auto load = series.load(now);
    if (load) resources_.push_back(*load);
    return load.has_value();
  };
  bool known = false;
  for (const SeriesTable* table : tables) {
    for (const auto& [signal, series] : table->rows()) {
      if (signal->has_id(id)) return add(*series);
      // A query has a series for each set of labels, and they come and go.
      if (signal->name == id && find_built_in(id) == nullptr) known |= add(*series);
    }
  }
  return known;
}

}  // namespace foreload
