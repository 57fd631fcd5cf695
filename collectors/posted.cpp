#include "collectors/posted.hpp"

#include <cmath>

#include "core/text/strings.hpp"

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

void PostQueue::configure(std::size_t max_signals, std::vector<std::string> reserved) {
  const std::scoped_lock lock(posting_);
  max_signals_ = max_signals;
  reserved_ = std::move(reserved);
}

void PostQueue::post(std::span<const PostedSample> samples, Instant now) {
  const std::scoped_lock lock(posting_);
  if (now >= next_purge_) {
    std::erase_if(known_,
                  [&](const auto& entry) { return now - entry.second.posted_at > max_silence; });
    next_purge_ = now + std::chrono::seconds(1);
  }
  check(samples);
  for (const PostedSample& sample : samples) {
    Known& known = known_[sample.signal];
    if (!known.signal) known.signal = make_signal(sample.signal, sample.unit);
    known.posted_at = now;
    entries_.produce([&](Entry& entry) { entry = {known.signal, sample.value}; });
  }
}

void PostQueue::check(std::span<const PostedSample> samples) const {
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
  if (!fresh.empty() && known_.size() + fresh.size() > max_signals_) {
    throw NoRoom("over the limit of {} posted signals; raise posted_limit in the config",
                 max_signals_);
  }
  if (samples.size() > entries_.room()) {
    throw NoRoom("over the limit of {} samples an interval; post their mean instead", max_waiting);
  }
}

void PostQueue::take_means(Seconds elapsed, std::vector<Reading>& readings) {
  const std::scoped_lock lock(taking_);
  for (auto& [name, sum] : sums_) sum = {sum.signal, 0, 0, sum.silence + elapsed};
  entries_.consume([&](const Entry& entry) {
    Sum& sum = sums_[entry.signal->name];
    sum = {entry.signal, sum.total + entry.value, sum.count + 1, {}};
  });
  std::erase_if(sums_, [](const auto& entry) { return entry.second.silence > max_silence; });
  readings.clear();
  for (const auto& [name, sum] : sums_) {
    readings.push_back(
        {sum.signal, sum.count > 0 ? std::optional(sum.total / sum.count) : std::nullopt});
  }
}

void PostedCollector::report(std::vector<Reading>& readings) const {
  readings.insert(readings.end(), means_.begin(), means_.end());
}

}  // namespace foreload
