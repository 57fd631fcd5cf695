#include "jobs/job.hpp"

#include "predictors/duration/registry.hpp"
#include "predictors/duration/replay.hpp"

namespace foreload {
namespace {

/// Each costs a forecast at every scrape, so only the longest running are judged.
constexpr std::size_t most_judged = 4;

/// So that a start is quick however many are kept. No model remembers more.
constexpr std::size_t most_replayed = 1000;

bool teaches(const RunRecord& run) {
  return run.seconds && !run.failed;
}

bool is_running(const RunRecord& run) {
  return !run.seconds && !run.failed;
}

}  // namespace

Job::Job(std::vector<RunRecord> runs, const JobModels& models)
    : models_(&models),
      runs_(std::move(runs)),
      predictor_(duration_predictors().make(models.settings.predictor)) {
  std::vector<FinishedRun> good;
  for (const RunRecord& run : runs_) {
    if (!teaches(run)) continue;
    note_learnt(
        good.emplace_back(FinishedRun{models.start_at(run.start), run.seconds.value_or(0)}));
  }
  good.erase(good.begin(), good.end() - std::min(std::ssize(good), std::ptrdiff_t{most_replayed}));
  replay_runs(good, *predictor_, [&](std::size_t i, const DurationForecast& forecast, double last) {
    score(forecast, last, good[i].seconds);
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
  const std::size_t places = models_->settings.runs;
  if (runs_.size() < places || record.number <= runs_.back().number) return {};
  const std::size_t count = runs_.size() + 1 - places;
  auto idle = runs_.size() - static_cast<std::size_t>(std::ranges::count_if(runs_, teaches));
  std::vector<std::int64_t> numbers;
  for (const RunRecord& run : runs_) {
    if (numbers.size() == count) break;
    if (teaches(run) && idle >= places / 2) continue;
    numbers.push_back(run.number);
    idle -= teaches(run) ? 0U : 1U;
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
  if (teaches(record)) {
    if (record.start < learnt_until_) return false;
    const FinishedRun run{models_->start_at(record.start), record.seconds.value_or(0)};
    if (last_) score(predictor_->forecast(run.start), *last_, run.seconds);
    predictor_->learn(run);
    note_learnt(run);
  }
  runs_ = runs_with(record);
  return true;
}

JobState Job::state(std::string name, double now) const {
  JobState state{.name = std::move(name),
                 .runs = static_cast<std::size_t>(std::ranges::count_if(runs_, teaches)),
                 .last = last_,
                 .score = scorecard_.score()};
  if (last_) state.next = predictor_->forecast(models_->start_at(now));

  std::vector<double> starts = running_since(now);
  state.running = starts.size();
  if (!starts.empty()) state.elapsed = std::max(0.0, now - starts.front());
  starts.resize(state.runs >= runs_before_overdue ? std::min(starts.size(), most_judged) : 0);
  state.overdue = std::ranges::any_of(starts, [&](double start) {
    return now - start >
           predictor_->forecast(models_->start_at(start)).bounds(models_->level).upper;
  });
  return state;
}

// If one that started much later has finished well, a run's reporter has most likely died.
std::vector<double> Job::running_since(double now) const {
  constexpr double half_a_day = 43200;
  double given_up_before = 0;
  for (const RunRecord& run : runs_) {
    const double seconds = run.seconds.value_or(0);
    if (teaches(run) && run.start <= now)
      given_up_before = std::max(given_up_before, run.start - std::max(half_a_day, 3 * seconds));
  }
  std::vector<double> starts;
  for (const RunRecord& run : runs_) {
    if (is_running(run) && run.start >= given_up_before) starts.push_back(run.start);
  }
  std::ranges::sort(starts);
  return starts;
}

void Job::score(const DurationForecast& forecast, double last, double outcome) {
  scorecard_.add(forecast.seconds, forecast.bounds(models_->level), last, outcome);
}

void Job::note_learnt(const FinishedRun& run) {
  if (run.start.time + run.seconds < learnt_until_) return;
  learnt_until_ = run.start.time + run.seconds;
  last_ = run.seconds;
}

}  // namespace foreload
