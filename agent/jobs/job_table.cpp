#include "agent/jobs/job_table.hpp"

namespace foreload {
namespace {

/// Work on a job holds up every report, so this many times as long passes before it is repeated.
constexpr int rest_factor = 100;

// A forecast changes with the time of day, and a remaining time changes all the while.
constexpr std::chrono::seconds idle_refresh{15};
constexpr std::chrono::seconds running_refresh{1};

}  // namespace

JobTable::JobTable(Store& store, Published& published, JobModels models, Clocks clocks)
    : store_(store), published_(published), clocks_(std::move(clocks)) {
  configure(std::move(models));
  if (!is_ready()) load();  // what cannot be written may still be read
  publish();
}

void JobTable::follow_store() {
  if (!store_.is_failing() && store_.openings() != loaded_) is_ready();
}

std::optional<Duration> JobTable::rebuild_next() {
  const JobModels current = models();
  for (auto& [name, entry] : jobs_) {
    if (entry.job.models() == current) continue;
    entry = {entry.job.replayed(current)};
    return Duration::zero();
  }

  const Instant began = clocks_.boot();
  if (!out_of_turn_.empty() && began >= resting_until_) {
    if (const auto found = jobs_.find(out_of_turn_.front()); found != jobs_.end())
      found->second = {found->second.job.replayed(current)};
    out_of_turn_.pop_front();
    resting_until_ = began + rest_factor * (clocks_.boot() - began);
  }
  if (out_of_turn_.empty()) return std::nullopt;
  return std::max(Duration::zero(), std::chrono::ceil<Duration>(resting_until_ - clocks_.boot()));
}

std::optional<Duration> JobTable::publish() {
  const JobTime began = now();
  JobStates states;
  for (auto& [name, entry] : jobs_) {
    if (!entry.state || began.boot >= entry.stale_at) {
      entry.state = std::make_shared<const JobState>(entry.job.state(name, began));
      const Instant::duration usual = entry.state->running > 0 ? running_refresh : idle_refresh;
      entry.stale_at = began.boot + std::max(usual, rest_factor * (clocks_.boot() - began.boot));
    }
    states.push_back(entry.state);
  }
  if (states != *published_.get())
    published_.set(std::make_shared<const JobStates>(std::move(states)));
  if (jobs_.empty()) return std::nullopt;
  const auto soonest =
      std::ranges::min_element(jobs_, {}, [](const auto& each) { return each.second.stale_at; });
  return std::chrono::ceil<Duration>(soonest->second.stale_at - began.boot);
}

JobTable::Outcome JobTable::take(const RunReport& report) {
  if (!is_ready()) return Outcome::not_stored;
  const JobModels current = models();
  const auto known = jobs_.find(report.job);
  if (known == jobs_.end() && jobs_.size() >= current.settings.limit) return Outcome::too_many_jobs;
  std::optional<Entry> made;
  Entry& entry = known != jobs_.end() ? known->second : made.emplace(Entry{{{}, current, now()}});
  if (entry.job.models() != current) entry = {entry.job.replayed(current)};
  const auto record = entry.job.record_of(report);
  if (!record) return publish_change();
  if (!write([&](Database& file) {
        write_run(file, report.job, *record, entry.job.displaced_by(*record));
      }))
    return Outcome::not_stored;

  if (!entry.job.add(*record, now()) && std::ranges::count(out_of_turn_, report.job) == 0)
    out_of_turn_.push_back(report.job);
  entry.state.reset();
  if (made) jobs_.emplace(report.job, std::move(*made));
  return publish_change();
}

JobTable::Outcome JobTable::forget(const std::string& name) {
  if (!is_ready()) return Outcome::not_stored;
  if (!jobs_.contains(name)) return Outcome::no_such_job;
  if (!write([&](Database& file) { remove_job(file, name); })) return Outcome::not_stored;
  jobs_.erase(name);
  return publish_change();
}

// A run that is numbered before the stored ones are known could replace one of them.
bool JobTable::is_ready() {
  if (!store_.is_wanted()) return true;
  const auto opening = store_.make_writable();
  if (opening && opening != loaded_ && load()) loaded_ = opening;
  return opening && opening == loaded_;
}

bool JobTable::load() {
  std::map<std::string, std::vector<RunRecord>> stored;
  if (!store_.read([&](Database& file) { stored = read_runs(file); })) return false;
  // A file that has been lost, or replaced by an older copy, gets the later runs that memory holds.
  for (const auto& job : jobs_) {
    std::vector<RunRecord>& runs = stored[job.first];
    const std::size_t known = runs.size();
    for (const RunRecord& run : job.second.job.runs()) {
      if (runs.empty() || run.number > runs.back().number) runs.push_back(run);
    }
    const auto missing = std::span(runs).subspan(known);
    if (!missing.empty() && !write([&](Database& file) { write_runs(file, job.first, missing); }))
      return false;
  }
  for (auto& [name, runs] : stored)
    jobs_.insert_or_assign(name, Entry{{std::move(runs), models(), now()}});
  return true;
}

bool JobTable::write(const Store::Work& work) {
  return !store_.is_wanted() || store_.write(work);
}

JobTable::Outcome JobTable::publish_change() {
  publish();
  return store_.is_wanted() ? Outcome::stored : Outcome::in_memory_only;
}

}  // namespace foreload
