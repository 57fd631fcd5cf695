#include "jobs/job.hpp"

namespace foreload {
namespace {

/// Each costs a forecast at every scrape, so only the longest running are judged.
constexpr std::size_t max_judged = 4;

bool succeeded(const RunRecord& run) {
  return run.seconds && !run.failed;
}

bool is_running(const RunRecord& run) {
  return !run.seconds && !run.failed;
}

}  // namespace

Job::Job(std::vector<RunRecord> runs, JobModels models)
    : models_(std::move(models)),
      runs_(std::move(runs)),
      model_(models_.settings.predictor, models_.level) {
  std::vector<FinishedRun> good;
  for (const RunRecord& run : runs_) {
    if (succeeded(run)) good.push_back({models_.start_at(run.start), run.seconds.value_or(0)});
  }
  const auto newest = std::span(good).last(std::min(good.size(), DurationModel::max_runs));
  model_.replay(newest, [&](std::size_t run, const IssuedForecast& forecast) {
    evaluator_.add(forecast, newest[run].seconds);
  });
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

std::vector<RunRecord> Job::runs_with(const RunRecord& record) const {
  std::vector<RunRecord> runs = runs_;
  const auto known = std::ranges::find(runs, record.number, &RunRecord::number);
  (known != runs.end() ? *known : runs.emplace_back()) = record;
  const std::vector<std::int64_t> displaced = displaced_by(record);
  std::erase_if(runs, [&](const RunRecord& run) {
    return std::ranges::binary_search(displaced, run.number);
  });
  return runs;
}

bool Job::try_to_add(const RunRecord& record) {
  if (succeeded(record)) {
    const auto& last = model_.last_run();
    if (last && record.start < last->start.time + last->seconds) return false;
    const FinishedRun run{models_.start_at(record.start), record.seconds.value_or(0)};
    if (const auto forecast = model_.issue(run.start)) evaluator_.add(*forecast, run.seconds);
    model_.learn(run);
  }
  runs_ = runs_with(record);
  return true;
}

JobState Job::state(std::string name, double now) const {
  JobState state{.name = std::move(name),
                 .level = models_.level,
                 .runs = static_cast<std::size_t>(std::ranges::count_if(runs_, succeeded)),
                 .next = model_.forecast(models_.start_at(now)),
                 .score = evaluator_.score()};
  if (const auto& last = model_.last_run()) state.last = last->seconds;
  if (state.next) state.bounds = state.next->bounds(models_.level);

  std::vector<double> starts = running_since(now);
  state.running = starts.size();
  if (!starts.empty()) state.elapsed = std::max(0.0, now - starts.front());
  starts.resize(state.runs >= runs_before_overdue ? std::min(starts.size(), max_judged) : 0);
  state.overdue = std::ranges::any_of(starts, [&](double start) {
    const auto forecast = model_.forecast(models_.start_at(start));
    return forecast && now - start > forecast->bounds(models_.level).upper;
  });
  return state;
}

// If one that started much later has finished well, a run's reporter has most likely died.
std::vector<double> Job::running_since(double now) const {
  constexpr double half_a_day = 43200;
  double given_up_before = 0;
  for (const RunRecord& run : runs_) {
    const double seconds = run.seconds.value_or(0);
    if (succeeded(run) && run.start <= now)
      given_up_before = std::max(given_up_before, run.start - std::max(half_a_day, 3 * seconds));
  }
  std::vector<double> starts;
  for (const RunRecord& run : runs_) {
    if (is_running(run) && run.start >= given_up_before) starts.push_back(run.start);
  }
  std::ranges::sort(starts);
  return starts;
}

}  // namespace foreload
