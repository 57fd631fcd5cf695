#include "jobs/job_book.hpp"

namespace foreload {

void JobBook::configure(JobModels models) {
  models_ = std::move(models);
  for (auto& [name, job] : jobs_) job = Job(job.runs(), models_);
  load();
}

JobBook::Outcome JobBook::take(const RunReport& report) {
  // Before the stored runs are known, a new one could be given the number of one of them.
  if (!loaded_ && store([](Database& file) { file.transaction([] {}); })) load();
  if (!loaded_) return Outcome::not_stored;

  const auto known = jobs_.find(report.job);
  if (known == jobs_.end() && jobs_.size() >= models_.settings.limit) return Outcome::too_many_jobs;
  const Job unknown({}, models_);
  const Job& job = known != jobs_.end() ? known->second : unknown;
  const auto record = job.record_of(report);
  if (!record) return success();
  if (!store(
          [&](Database& file) { write_run(file, report.job, *record, job.first_kept(*record)); }))
    return Outcome::not_stored;

  std::unique_lock change(changing_);
  if (known == jobs_.end() || !known->second.try_to_add(*record)) {
    change.unlock();
    Job remade(job.runs_with(*record), models_);
    change.lock();
    jobs_.insert_or_assign(report.job, std::move(remade));
  }
  ++version_;
  return success();
}

JobBook::Outcome JobBook::forget(const std::string& name) {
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

void JobBook::load() {
  if (loaded_) return;
  std::map<std::string, std::vector<RunRecord>> stored;
  loaded_ =
      !archive_.is_wanted() || archive_.read([&](Database& file) { stored = read_runs(file); });
  for (auto& [name, runs] : stored) {
    Job job(std::move(runs), models_);
    const std::scoped_lock change(changing_);
    jobs_.insert_or_assign(name, std::move(job));
  }
}

bool JobBook::store(const Archive::Work& work) {
  return !archive_.is_wanted() || archive_.write(work);
}

JobBook::Outcome JobBook::success() const {
  return archive_.is_wanted() ? Outcome::stored : Outcome::in_memory_only;
}

}  // namespace foreload
