#include "collectors/posted.hpp"

#include <cmath>

#include "signals/built_in.hpp"

namespace foreload {
namespace {

void check_sample(const PostedSample& sample) {
  if (!is_signal_name(sample.signal)) {
    throw Error("{} cannot be a signal's name; use {}", quote(sample.signal), signal_name_rule);
  }
  if (find_built_in(sample.signal) != nullptr) {
    throw Error("{} is one of the agent's own signals; choose another name", quote(sample.signal));
  }
  const Range range = range_of(sample.unit);
  if (!(sample.value >= range.lowest && sample.value <= range.highest)) {
    throw Error("{} is out of range for {}; in the unit {}, post from {} to {}", sample.value,
                quote(sample.signal), name_of(sample.unit), range.lowest, range.highest);
  }
}

}  // namespace

void Inbox::post(std::span<const PostedSample> samples, Instant now) {
  if (now >= next_purge_) {
    std::erase_if(
        known_, [&](const auto& entry) { return now - entry.second.posted_at > longest_silence; });
    next_purge_ = now + std::chrono::seconds(1);
  }
  check(samples);
  for (const PostedSample& sample : samples) {
    Known& known = known_[sample.signal];
    if (!known.signal) known.signal = make_signal(sample.signal, sample.unit);
    known.posted_at = now;
    letters_.produce([&](Letter& letter) { letter = {known.signal, sample.value}; });
  }
}

void Inbox::check(std::span<const PostedSample> samples) const {
  std::map<std::string_view, Unit> fresh;
  for (const PostedSample& sample : samples) {
    check_sample(sample);
    if (std::ranges::count(reserved_, sample.signal) > 0)
      throw Error("{} is the name of a query; choose another", quote(sample.signal));
    const auto known = known_.find(sample.signal);
    const Unit unit = known != known_.end()
                          ? known->second.signal->unit
                          : fresh.try_emplace(sample.signal, sample.unit).first->second;
    if (unit != sample.unit) {
      throw Error("{} has the unit {}; post it in that, or under another name",
                  quote(sample.signal), name_of(unit));
    }
  }
  if (!fresh.empty() && known_.size() + fresh.size() > most_signals_) {
    throw NoRoom("over the limit of {} posted signals; raise posted_limit in the config",
                 most_signals_);
  }
  if (samples.size() > letters_.room()) {
    throw NoRoom("over the limit of {} samples an interval; post their mean instead", most_waiting);
  }
}

void PostedCollector::read(Seconds elapsed) {
  for (auto& [name, tally] : inbox_.tallies_) tally = {tally.signal, 0, 0, tally.silence + elapsed};
  inbox_.letters_.consume([&](const Inbox::Letter& letter) {
    Inbox::Tally& tally = inbox_.tallies_[letter.signal->name];
    tally = {letter.signal, tally.sum + letter.value, tally.count + 1, {}};
  });
  std::erase_if(inbox_.tallies_,
                [](const auto& entry) { return entry.second.silence > Inbox::longest_silence; });
}

void PostedCollector::report(std::vector<Reading>& readings) const {
  for (const auto& [name, tally] : inbox_.tallies_) {
    readings.push_back(
        {tally.signal, tally.count > 0 ? std::optional(tally.sum / tally.count) : std::nullopt});
  }
}

}  // namespace foreload
