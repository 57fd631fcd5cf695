#include "agent/jobs/job.hpp"

#include <ranges>

namespace foreload {
namespace {

/// Judging a running run costs a forecast, so only the oldest few are judged.
constexpr std::size_t max_judged = 4;

bool succeeded(const RunRecord& run) {
  return run.seconds && !run.failed;
}

bool is_running(const RunRecord& run) {
  return !run.seconds && !run.failed;
}

}  // namespace

Job::Job(std::vector<RunRecord> runs, JobModels models, JobTime now)
    : models_(std::move(models)),
      runs_(std::move(runs)),
      model_(models_.settings.predictor, models_.level) {
  std::vector<FinishedRun> good;
  for (const RunRecord& run : runs_) {
    if (succeeded(run)) good.push_back({models_.start_at(run.start), run.seconds.value_or(0)});
    if (is_running(run)) running_[run.number] = {run.start, now.boot_at(run.start)};
  }
  const auto newest = std::span(good).last(std::min(good.size(), DurationModel::max_runs));
  model_.replay(newest, [&](std::size_t run, const IssuedForecast& forecast) {
    evaluator_.add(forecast, newest[run].seconds);
  });
}

Job Job::replayed(JobModels models) const {
  Job job(runs_, std::move(models), {});
  job.running_ = running_;
  return job;
}

std::optional<RunRecord> Job::record_of(const RunReport& report) const {
  const bool ends_any = !report.knows_start && (report.seconds || report.failed);
  const auto known = std::ranges::find_if(runs_, [&](const RunRecord& run) {
    return run.id == report.id &&
           (!run.id.empty() || (is_running(run) && (run.start == report.start || ends_any)));
  });
  RunRecord record{runs_.empty() ? 1 : runs_.back().number + 1, report.id, report.start,
                   report.seconds, report.failed};
  if (known == runs_.end()) return record;
  if (!is_running(*known) || is_running(record)) return std::nullopt;
  record.number = known->number;
  return record;
}

std::vector<std::int64_t> Job::displaced_by(const RunRecord& record) const {
  const std::size_t places = models_.settings.runs;
  if (runs_.size() < places || record.number <= runs_.back().number) return {};
  const std::size_t count = runs_.size() + 1 - places;
  auto idle = runs_.size() - static_cast<std::size_t>(std::ranges::count_if(runs_, succeeded));
  std::vector<std::int64_t> numbers;
  for (const RunRecord& run : runs_) {
    if (numbers.size() == count) break;
    if (succeeded(run) && idle >= places / 2) continue;
    numbers.push_back(run.number);
    idle -= succeeded(run) ? 0U : 1U;
  }
  return numbers;
}

bool Job::add(const RunRecord& record, JobTime now) {
  const std::vector<std::int64_t> displaced = displaced_by(record);
  const auto known = std::ranges::lower_bound(runs_, record.number, {}, &RunRecord::number);
  (known != runs_.end() ? *known : runs_.emplace_back()) = record;
  std::erase_if(runs_, [&](const RunRecord& run) {
    return std::ranges::binary_search(displaced, run.number);
  });
  for (const std::int64_t number : displaced) running_.erase(number);

  const Start start = models_.start_at(record.start);
  const auto& last = model_.last_run();
  const double last_end = last ? last->start.time + last->seconds : -HUGE_VAL;
  // A forecast is fair only if it knows nothing from after the start.
  const auto fair_forecast = [&]() -> std::optional<IssuedForecast> {
    if (record.start < last_end) return std::nullopt;
    return model_.issue(start, starts_of(running_runs(now.unix_time), now));
  };
  if (is_running(record)) {
    running_[record.number] = {record.start, now.boot_at(record.start), fair_forecast()};
    return true;
  }
  const auto ended = running_.extract(record.number);
  if (!succeeded(record)) return true;

  const double seconds = record.seconds.value_or(0);
  const auto forecast =
      ended && ended.mapped().forecast ? ended.mapped().forecast : fair_forecast();
  const bool is_first = !last;
  if (forecast) evaluator_.add(*forecast, seconds);
  model_.learn({start, seconds});
  return is_first || (forecast && record.start + seconds >= last_end);
}

JobState Job::state(std::string name, JobTime now) const {
  const std::vector<RunningRun> runs = running_runs(now.unix_time);
  JobState state{.name = std::move(name),
                 .level = models_.level,
                 .runs = static_cast<std::size_t>(std::ranges::count_if(runs_, succeeded)),
                 .next = model_.forecast(models_.start_at(now.unix_time), starts_of(runs, now)),
                 .score = evaluator_.score(),
                 .running = runs.size()};
  if (const auto& last = model_.last_run()) state.last = last->seconds;
  if (state.next) state.bounds = state.next->bounds(models_.level);

  for (const RunningRun& run : runs | std::views::take(max_judged)) {
    const double elapsed = std::max(0.0, Seconds(now.boot - run.began).count());
    const auto whole = model_.forecast(models_.start_at(run.start));
    const bool is_oldest = !state.began;
    if (is_oldest) state.began = run.began;
    if (!whole) break;
    if (is_oldest) {
      const DurationForecast left = whole->remaining_after(elapsed);
      state.remaining = left.seconds;
      state.remaining_bounds = left.bounds(models_.level);
    }
    if (state.runs < runs_before_overdue) continue;
    constexpr double max_seconds = 1e9;
    const Seconds allowed(std::min(whole->bounds(models_.level).upper, max_seconds));
    state.overdue_at =
        std::min(state.overdue_at, run.began + std::chrono::round<Instant::duration>(allowed));
  }
  return state;
}

std::vector<Start> Job::starts_of(std::span<const RunningRun> runs, JobTime now) const {
  std::vector<Start> starts;
  for (const RunningRun& run : runs.last(std::min(runs.size(), DurationModel::max_running)))
    starts.push_back(models_.start_at(now.unix_time - Seconds(now.boot - run.began).count()));
  return starts;
}

// If one that started much later has finished well, a run's reporter has most likely died.
std::vector<Job::RunningRun> Job::running_runs(double now) const {
  if (running_.empty()) return {};
  constexpr double half_a_day = 43200;
  double given_up_before = 0;
  for (const RunRecord& run : runs_) {
    const double seconds = run.seconds.value_or(0);
    if (succeeded(run) && run.start <= now)
      given_up_before = std::max(given_up_before, run.start - std::max(half_a_day, 3 * seconds));
  }
  std::vector<RunningRun> runs;
  for (const auto& [number, run] : running_) {
    if (run.start >= given_up_before) runs.push_back(run);
  }
  std::ranges::sort(runs, {}, &RunningRun::began);
  return runs;
}

}  // namespace foreload
