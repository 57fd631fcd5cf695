#include "offline/reader/input.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// Watches the times of one series go by, to learn their order and their step.
class Spacing {
 public:
  void add(Sample sample) {
    has_values_ |= !std::isnan(sample.value);
    if (const auto previous = std::exchange(previous_, sample.time)) {
      const double change = sample.time - *previous;
      rises_ += change > 0 ? 1 : 0;
      falls_ += change < 0 ? 1 : 0;
      repeats_ += change == 0 ? 1 : 0;
      if (change > 0 && first_steps_.size() < steps_considered) first_steps_.push_back(change);
    }
  }

  [[nodiscard]] bool oldest_first() const { return falls_ == 0; }
  [[nodiscard]] bool newest_first() const { return falls_ > 0 && rises_ == 0; }
  [[nodiscard]] bool mostly_repeats() const { return repeats_ > 0 && repeats_ >= rises_; }
  [[nodiscard]] bool has_values() const { return has_values_; }

  /// The median of the first steps, so that later rows cannot change an earlier forecast.
  [[nodiscard]] Seconds step() const {
    if (first_steps_.empty()) return Seconds(1);
    std::vector<double> steps = first_steps_;
    std::ranges::sort(steps);
    // A Unix time in a double is good to about a microsecond.
    return Seconds(std::max(1.0, std::round(steps[(steps.size() - 1) / 2] * 1e6)) / 1e6);
  }

 private:
  static constexpr std::size_t steps_considered = 101;

  std::optional<double> previous_;
  std::vector<double> first_steps_;
  std::size_t rises_ = 0;
  std::size_t falls_ = 0;
  std::size_t repeats_ = 0;
  bool has_values_ = false;
};

Spacing spacing_of(std::span<const Sample> samples) {
  Spacing spacing;
  for (const Sample& sample : samples) spacing.add(sample);
  return spacing;
}

bool is_json(const Source& source) {
  std::string head;
  TextCursor(source).append_to(head);
  std::string_view text = trim(without_mark(head));
  if (text.starts_with('[')) text = trim(text.substr(1));
  return text.starts_with('{') || text == "]";
}

}  // namespace

Input::Input(const std::string& path, ReadOptions options) : options_(std::move(options)) {
  Source source(path, options_.encoding);
  name_ = source.name();
  table_ = is_json(source) ? open_prometheus_json(source, options_)
                           : open_delimited(std::move(source), options_);
}

Input::Input(const RemoteQuery& query, ReadOptions options)
    : options_(std::move(options)), name_(query.server.url.shown()) {
  using namespace std::chrono_literals;
  const Seconds usual = query.range <= 24h ? 15s : 1min;
  const auto step =
      query.step.value_or(std::chrono::round<Duration>(options_.step.value_or(usual)));
  options_.step = step;
  table_ = open_prometheus(query, step, options_.log);
}

RunLog Input::load_runs(const std::optional<std::string>& job) {
  options_.column = job;
  const std::vector<std::size_t> series = chosen("--job");
  RunLog log{name_, {}, {}};
  for (const std::size_t index : series) log.jobs.push_back(table_->names()[index]);
  if (log.jobs.size() > 1) {
    const std::vector<std::string_view> names(log.jobs.begin(), log.jobs.end());
    options_.log(Severity::info,
                 fmt::format("{}: each run is one of {} jobs, which are kept apart: {}", name_,
                             names.size(), list_of(names)));
  }
  table_->scan(series, [&](std::size_t place, Sample run) {
    if (log.rows.size() == Table::most_samples)
      throw Error("over the limit of {} runs; use a part", Table::most_samples);
    if (run.value < 0) throw Error("a run cannot take {} seconds", run.value);
    log.rows.push_back({place, run});
  });
  return log;
}

std::vector<Trace> Input::load() {
  return load(chosen("--column"));
}

Trace Input::load_one(std::string_view flag) {
  return std::move(load(std::array{only_series(flag)}).front());
}

void Input::stream_one(const std::function<void(Seconds)>& begin,
                       const std::function<void(Sample)>& use) {
  const std::array series{only_series("--column")};
  Spacing spacing;
  table_->scan(series, [&](std::size_t, Sample sample) { spacing.add(sample); });
  if (spacing.oldest_first() && spacing.has_values() && !spacing.mostly_repeats()) {
    begin(options_.step.value_or(spacing.step()));
    table_->scan(series, [&](std::size_t, Sample sample) { use(sample); });
    return;
  }
  const Trace trace = std::move(load(series).front());
  begin(trace.step);
  std::ranges::for_each(trace.samples, use);
}

std::vector<std::size_t> Input::chosen(std::string_view flag) const {
  if (!options_.column) {
    std::vector<std::size_t> all(table_->names().size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    return all;
  }
  try {
    return {find_column(table_->names(), *options_.column, flag)};
  } catch (const Error& error) {
    throw Error("{}: {}", name_, error.what());
  }
}

std::size_t Input::only_series(std::string_view flag) const {
  const auto series = chosen(flag);
  if (series.size() == 1) return series.front();
  const std::vector<std::string_view> names(table_->names().begin(), table_->names().end());
  throw Error("{} has {} series; choose one with {}: {}", name_, names.size(), flag,
              list_of(names));
}

std::vector<Trace> Input::load(std::span<const std::size_t> series) {
  std::vector<Trace> traces;
  for (const std::size_t index : series) {
    traces.push_back({.file = name_, .name = table_->names()[index], .samples = {}});
  }
  std::size_t count = 0;
  table_->scan(series, [&](std::size_t place, Sample sample) {
    if (++count > Table::most_samples) {
      throw Error("over the limit of {} samples; choose a --column, or use a part",
                  Table::most_samples);
    }
    traces[place].samples.push_back(sample);
  });
  for (std::size_t i = 0; i < series.size(); ++i)
    traces[i].dimension = table_->dimension(series[i]);

  const auto warn = [&](const Trace& trace, std::string_view problem) {
    options_.log(Severity::warning, fmt::format("{}: {} {}", name_, quote(trace.name), problem));
  };
  for (Trace& trace : traces) {
    if (const Spacing found = spacing_of(trace.samples); found.newest_first()) {
      std::ranges::reverse(trace.samples);
    } else if (!found.oldest_first()) {
      std::ranges::stable_sort(trace.samples, {}, &Sample::time);
      warn(trace, "is not in order of time; sorting it");
    }
    const Spacing spacing = spacing_of(trace.samples);
    trace.step = options_.step.value_or(spacing.step());
    if (spacing.mostly_repeats())
      warn(trace, "repeats most of its times; taking each row as one step");
    if (spacing.has_values()) continue;
    trace.samples.clear();
    if (traces.size() > 1) warn(trace, "has no values; leaving it out");
  }
  std::erase_if(traces, [](const Trace& trace) { return trace.samples.empty(); });
  if (traces.empty()) throw Error("{} has no values, only gaps", name_);
  return traces;
}

}  // namespace foreload
