#include "jobs/job_book.hpp"

namespace foreload {

void JobBook::configure(JobModels models) {
  const bool first = !models_.zone;
  const bool remake =
      models.zone != models_.zone || models.settings.predictor != models_.settings.predictor;
  models_ = std::move(models);
  if (!remake) return;
  for (auto& [name, job] : jobs_) job = Job(job.runs(), models_);
  if (first && !is_ready()) load();  // what cannot be written may still be read
}

JobBook::Outcome JobBook::take(const RunReport& report) {
  if (!is_ready()) return Outcome::not_stored;
  const auto known = jobs_.find(report.job);
  if (known == jobs_.end() && jobs_.size() >= models_.settings.limit) return Outcome::too_many_jobs;
  std::optional<Job> made;
  const Job& job =
      known != jobs_.end() ? known->second : made.emplace(std::vector<RunRecord>(), models_);
  const auto record = job.record_of(report);
  if (!record) return success();
  if (!store(
          [&](Database& file) { write_run(file, report.job, *record, job.displaced_by(*record)); }))
    return Outcome::not_stored;

  std::unique_lock change(changing_);
  if (made || !known->second.try_to_add(*record)) {
    change.unlock();
    made.emplace(job.runs_with(*record), models_);
    change.lock();
    jobs_.insert_or_assign(report.job, std::move(*made));
  }
  ++version_;
  return success();
}

JobBook::Outcome JobBook::forget(const std::string& name) {
  if (!is_ready()) return Outcome::not_stored;
  if (!jobs_.contains(name)) return Outcome::no_such_job;
  if (!store([&](Database& file) { remove_job(file, name); })) return Outcome::not_stored;
  const std::scoped_lock change(changing_);
  jobs_.erase(name);
  ++version_;
  return success();
}

std::vector<JobState> JobBook::states(double now) const {
  const std::scoped_lock reading(changing_);
  std::vector<JobState> states;
  states.reserve(jobs_.size());
  for (const auto& [name, job] : jobs_) states.push_back(job.state(name, now));
  return states;
}

std::optional<JobState> JobBook::state(const std::string& name, double now) const {
  const std::scoped_lock reading(changing_);
  const auto found = jobs_.find(name);
  return found == jobs_.end() ? std::nullopt : std::optional(found->second.state(name, now));
}

// A run that is numbered before the stored ones are known could replace one of them.
bool JobBook::is_ready() {
  if (!archive_.is_wanted()) return true;
  const auto opening = archive_.make_writable();
  if (opening && opening != loaded_ && load()) loaded_ = opening;
  return opening && opening == loaded_;
}

bool JobBook::load() {
  std::map<std::string, std::vector<RunRecord>> stored;
  if (!archive_.read([&](Database& file) { stored = read_runs(file); })) return false;
  for (auto& [name, runs] : stored) {
    Job job(std::move(runs), models_);
    const std::scoped_lock change(changing_);
    jobs_.insert_or_assign(name, std::move(job));
  }
  return true;
}

bool JobBook::store(const Archive::Work& work) {
  return !archive_.is_wanted() || archive_.write(work);
}

JobBook::Outcome JobBook::success() const {
  return archive_.is_wanted() ? Outcome::stored : Outcome::in_memory_only;
}

}  // namespace foreload
