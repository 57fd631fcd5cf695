#include "agent/jobs/job_table.hpp"

namespace foreload {

namespace {

/// A replay holds up every report. So after one, this many times as long passes before the next.
constexpr int rest_factor = 100;

}  // namespace

JobTable::JobTable(Store& store, JobModels models, Clocks clocks)
    : store_(store), clocks_(std::move(clocks)) {
  configure(std::move(models));
  if (!is_ready()) load();  // what cannot be written may still be read
}

std::optional<Duration> JobTable::rebuild_next() {
  const JobModels current = models();
  for (auto& [name, job] : jobs_) {
    if (job.models() == current) continue;
    rebuild(job, current);
    return Duration::zero();
  }

  const Instant began = clocks_.boot();
  if (!out_of_turn_.empty() && began >= resting_until_) {
    if (const auto job = jobs_.find(out_of_turn_.front()); job != jobs_.end())
      rebuild(job->second, current);
    out_of_turn_.pop_front();
    resting_until_ = began + rest_factor * (clocks_.boot() - began);
  }
  if (out_of_turn_.empty()) return std::nullopt;
  return std::max(Duration::zero(), std::chrono::ceil<Duration>(resting_until_ - clocks_.boot()));
}

void JobTable::rebuild(Job& job, const JobModels& models) {
  Job rebuilt = job.replayed(models);
  const std::scoped_lock change(changing_);
  std::swap(job, rebuilt);
  ++version_;
}

JobTable::Outcome JobTable::take(const RunReport& report) {
  if (!is_ready()) return Outcome::not_stored;
  const JobModels current = models();
  const auto known = jobs_.find(report.job);
  if (known == jobs_.end() && jobs_.size() >= current.settings.limit) return Outcome::too_many_jobs;
  if (known != jobs_.end() && known->second.models() != current) rebuild(known->second, current);
  std::optional<Job> made;
  Job& job =
      known != jobs_.end() ? known->second : made.emplace(std::vector<RunRecord>(), current, now());
  const auto record = job.record_of(report);
  if (!record) return success();
  if (!write(
          [&](Database& file) { write_run(file, report.job, *record, job.displaced_by(*record)); }))
    return Outcome::not_stored;

  const std::scoped_lock change(changing_);
  if (!job.add(*record, now()) && std::ranges::count(out_of_turn_, report.job) == 0)
    out_of_turn_.push_back(report.job);
  if (made) jobs_.emplace(report.job, std::move(*made));
  ++version_;
  return success();
}

JobTable::Outcome JobTable::forget(const std::string& name) {
  if (!is_ready()) return Outcome::not_stored;
  if (!jobs_.contains(name)) return Outcome::no_such_job;
  if (!write([&](Database& file) { remove_job(file, name); })) return Outcome::not_stored;
  const std::scoped_lock change(changing_);
  jobs_.erase(name);
  ++version_;
  return success();
}

std::vector<JobState> JobTable::states(JobTime now) const {
  const std::scoped_lock reading(changing_);
  std::vector<JobState> states;
  states.reserve(jobs_.size());
  for (const auto& [name, job] : jobs_) states.push_back(job.state(name, now));
  return states;
}

std::optional<JobState> JobTable::state(const std::string& name, JobTime now) const {
  const std::scoped_lock reading(changing_);
  const auto found = jobs_.find(name);
  return found == jobs_.end() ? std::nullopt : std::optional(found->second.state(name, now));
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
  for (auto& [name, runs] : stored) {
    Job job(std::move(runs), models(), now());
    const std::scoped_lock change(changing_);
    jobs_.insert_or_assign(name, std::move(job));
  }
  return true;
}

bool JobTable::write(const Store::Work& work) {
  return !store_.is_wanted() || store_.write(work);
}

JobTable::Outcome JobTable::success() const {
  return store_.is_wanted() ? Outcome::stored : Outcome::in_memory_only;
}

}  // namespace foreload
