#include "agent/anomalies/series_watch.hpp"

namespace foreload {

SeriesWatch::SeriesWatch(const ClosedStep& first, std::span<const Sample> means,
                         CausesByTime causes, const Zone* zone)
    : series_(first.series),
      range_(first.spec->descriptor.range().value_or(Range{})),
      finder_(slot_length, least_notable_change(series_->signal->name), zone),
      newest_(first.step.index),
      causes_(std::move(causes)) {
  for (const Sample& mean : means) {
    if (mean.time >= series_->since && slot_at(mean.time) <= newest_) add(mean);
  }
  // What the services usually do has been forgotten, so the stored causes are the better ones.
  const std::vector<Incident>& incidents = finder_.incidents();
  if (!incidents.empty() && causes_.lower_bound(incidents.back().start) != causes_.end())
    explained_ = incidents.back();
}

void SeriesWatch::add(Sample mean) {
  if (slot_at(mean.time) <= learned_) return;
  learned_ = slot_at(mean.time);
  const UsualBand band = finder_.add(mean);
  last_score_ = band.is_known() ? std::optional(band.score_of(mean.value)) : std::nullopt;
}

void SeriesWatch::take(const ClosedStep& closed) {
  newest_ = closed.step.index;
  if (!closed.provisional && !std::isnan(closed.step.mean))
    add({start_of(newest_), closed.step.mean});
}

void SeriesWatch::look_at_open_slot() {
  const Slot slot = newest_ + 1;
  const double now = start_of(slot);
  finder_.forget_before(start_of(slot - Slot{slots_in_day}));
  causes_.erase(causes_.begin(), causes_.lower_bound(now - causes_kept_for.count()));

  const UsualBand band = finder_.detector().expect(now);
  const OpenSlot open = series_->open_slot.get();
  const double mean = open.index == slot ? std::lerp(band.expected, open.mean, open.share) : NAN;
  const bool is_heard = newest_ - learned_ < LongForecast::max_age;
  state_ = {slot, band.within(range_), is_heard ? last_score_ : std::nullopt};
  if (!std::isnan(mean)) state_.score = std::max(band.score_of(mean), state_.score.value_or(0));

  for (const Incident& incident : finder_.incidents_after({now, mean}, band)) {
    ExplainedIncident explained{incident};
    // An incident has ended if its series has.
    explained.is_open = incident.is_open && (is_heard || incident.end > now);
    if (!explained.is_open && incident.end < start_of(slot - Slot{slots_in_day})) continue;
    if (const auto found = causes_.lower_bound(incident.start);
        found != causes_.end() && found->first < incident.end)
      explained.causes = found->second;
    state_.incidents.push_back(std::move(explained));
  }
}

const ExplainedIncident* SeriesWatch::open_incident() const {
  return !state_.incidents.empty() && state_.incidents.back().is_open ? &state_.incidents.back()
                                                                      : nullptr;
}

bool SeriesWatch::wants_causes() const {
  constexpr double worse = 1.25;
  const ExplainedIncident* const open = open_incident();
  return open != nullptr &&
         (open->start != explained_.start || open->score > worse * explained_.score);
}

void SeriesWatch::set_causes(std::vector<Cause> causes) {
  if (causes.empty()) return;
  ExplainedIncident& open = state_.incidents.back();
  causes_.erase(causes_.lower_bound(open.start), causes_.end());
  causes_[open.end - Seconds(slot_length).count()] = open.causes = std::move(causes);
  explained_ = static_cast<const Incident&>(open);
}

}  // namespace foreload
