#include "cli/reader/input.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "cli/reader/formats/prometheus.hpp"
#include "cli/reader/formats/registry.hpp"
#include "cli/reader/spacing.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

Spacing measure_spacing(std::span<const Sample> samples) {
  Spacing spacing;
  for (const Sample& sample : samples) spacing.add(sample);
  return spacing;
}

bool has_value(Sample sample) {
  return !std::isnan(sample.value);
}

/// Steps this long may be calendar months.
constexpr Seconds four_weeks = std::chrono::days(27);

}  // namespace

std::string Trace::name() const {
  return signal.labels.empty() ? signal.name : printable(signal.selector());
}

SeriesUnit Trace::unit() const {
  if (dimension != Dimension::none) return {dimension};
  const SeriesUnit of_field = SeriesUnit::in_name(field);
  return of_field.dimension != Dimension::none ? of_field : SeriesUnit::in_name(signal.name);
}

std::optional<SignalKind> Trace::kind() const {
  const SeriesUnit own = unit();
  if (own.per_second || own.dimension == Dimension::bits) return SignalKind::load;
  if (const auto named = kind_in_name(field)) return named;
  return own.is_data() && !field.empty() ? SignalKind::level : kind_in_name(signal.name);
}

Range Trace::range() const {
  const auto is_below = [](Sample sample) { return sample.value < 0; };
  if (std::ranges::any_of(samples, is_below)) return {};
  const bool is_ratio = signal.name.ends_with("ratio") || field.ends_with("ratio");
  const double whole = unit().dimension == Dimension::percent ? 100 : is_ratio ? 1 : HUGE_VAL;
  const auto is_above = [&](Sample sample) { return sample.value > whole; };
  return {0, std::ranges::any_of(samples, is_above) ? HUGE_VAL : whole};
}

void Input::Extent::add(Sample sample) {
  if (!has_value(sample)) return;
  ++samples;
  first = std::min(first, sample.time);
  last = std::max(last, sample.time);
}

Input::Input(const std::string& path, ReadOptions options)
    : options_(std::move(options)),
      document_(std::make_unique<Document>(path, options_)),
      name_(document_->source.name()) {
  auto [format, table] = recognise(*document_);
  table_ = std::move(table);
  format_ = format;
  if (const auto& sheet = document_->source.sheet()) format_ += " in the sheet " + quote(*sheet);
  if (const auto& encoding = document_->source.encoding()) format_ += " in " + *encoding;
}

Input::Input(const RemoteQuery& query, ReadOptions options)
    : options_(std::move(options)), name_(query.server.url.shown()), format_("Prometheus") {
  using namespace std::chrono_literals;
  const Seconds usual = query.range <= 24h ? 15s : 1min;
  const auto step =
      query.step.value_or(std::chrono::round<Duration>(options_.step.value_or(usual)));
  options_.step = step;
  table_ = table_of(read_prometheus(query, step, options_.log));
}

std::vector<std::string> Input::list_series() {
  std::vector<std::size_t> all(table_->names().size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  if (options_.column && !options_.runs) all = chosen("--column");
  Extent extent;
  std::vector<Sample> first;  // of the series
  table_->scan(all, [&](std::size_t place, Sample sample) {
    extent.add(sample);
    if (place == 0 && first.size() < Table::max_samples) first.push_back(sample);
  });
  std::ranges::stable_sort(first, {}, &Sample::time);
  const Seconds step = measure_spacing(first).step();
  const auto months =
      step >= four_weeks ? CalendarMonths::of(first, Zone(options_.timezone)) : std::nullopt;
  say_what_was_read(all, extent, options_.step.value_or(months ? months->step() : step));
  std::vector<std::string> names;
  names.reserve(all.size());
  for (const std::size_t index : all) names.push_back(table_->names()[index].in_full());
  return names;
}

RunLog Input::load_runs(const std::optional<std::string>& job) {
  options_.column = job;
  const std::vector<std::size_t> series = chosen("--job");
  RunLog log{name_, {}, {}};
  for (const std::size_t index : series) log.jobs.push_back(table_->names()[index].name);
  Extent extent;
  table_->scan(series, [&](std::size_t place, Sample run) {
    if (log.rows.size() == RunLog::max_rows)
      throw Error("over the limit of {} runs; use a part", RunLog::max_rows);
    if (run.value < 0) throw Error("a run cannot take {} seconds", run.value);
    log.rows.push_back({place, run});
    extent.add(run);
  });
  say_what_was_read(series, extent, std::nullopt);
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
  Extent extent;
  table_->scan(series, [&](std::size_t, Sample sample) {
    spacing.add(sample);
    extent.add(sample);
  });
  if (spacing.oldest_first() && extent.samples > 0 && spacing.step() < four_weeks) {
    check_repeats(table_->names()[series[0]].name, spacing, extent.samples);
    const Seconds step = options_.step.value_or(spacing.step());
    say_what_was_read(series, extent, step);
    begin(step);
    table_->scan(series, [&](std::size_t, Sample sample) { use(sample); });
    return;
  }
  const Trace trace = std::move(load(series).front());
  begin(trace.step);
  std::ranges::for_each(trace.samples, use);
}

std::vector<std::size_t> Input::chosen(std::string_view flag) const {
  const std::size_t count = table_->names().size();
  if (!options_.column) {
    if (count > Table::max_series) {
      throw Error("{} has {} series, over the limit of {}; choose one with {}", name_, count,
                  Table::max_series, flag);
    }
    std::vector<std::size_t> all(count);
    std::iota(all.begin(), all.end(), std::size_t{0});
    return all;
  }
  try {
    return {find_series(table_->names(), *options_.column, flag)};
  } catch (const Error& error) {
    for (const SeriesName& column : table_->unread()) {
      if (equal_ignoring_case(column.name, *options_.column) ||
          equal_ignoring_case(column.alias, *options_.column))
        throw Error("{}: {} {} is in the file, but its cells are text and not numbers", name_, flag,
                    quote(column.name));
    }
    throw Error("{}: {}", name_, error.what());
  }
}

std::size_t Input::only_series(std::string_view flag) const {
  const auto series = chosen(flag);
  if (series.size() == 1) return series.front();
  std::vector<std::string_view> names(series.size());
  std::ranges::transform(table_->names(), names.begin(), &SeriesName::name);
  throw Error("{} has {} series; choose one with {}: {}", name_, names.size(), flag,
              list_of(names));
}

std::vector<Trace> Input::load(std::span<const std::size_t> series) {
  std::vector<Trace> traces;
  for (const std::size_t index : series)
    traces.push_back({.file = name_, .signal = table_->signal(index), .samples = {}});
  std::size_t count = 0;
  Extent extent;
  table_->scan(series, [&](std::size_t place, Sample sample) {
    if (++count > Table::max_samples) {
      throw Error("over the limit of {} samples; choose a --column, or use a part",
                  Table::max_samples);
    }
    traces[place].samples.push_back(sample);
    extent.add(sample);
  });

  for (std::size_t i = 0; i < series.size(); ++i) {
    traces[i].dimension = table_->dimension(series[i]);
    traces[i].capacity = table_->capacity(series[i]);
    traces[i].field = table_->names()[series[i]].field;
    traces[i].name_in_full = table_->names()[series[i]].in_full();
    put_in_order(traces[i]);
  }
  std::erase_if(traces, [&](const Trace& trace) {
    if (std::ranges::any_of(trace.samples, has_value)) return false;
    if (series.size() > 1) warn(trace.name(), "has no values; leaving it out");
    return true;
  });
  if (traces.empty()) throw Error("{} has no values, only gaps", name_);
  say_what_was_read(series, extent, traces.front().step);
  return traces;
}

void Input::put_in_order(Trace& trace) {
  if (const Spacing found = measure_spacing(trace.samples); found.newest_first()) {
    std::ranges::reverse(trace.samples);
  } else if (!found.oldest_first()) {
    std::ranges::stable_sort(trace.samples, {}, &Sample::time);
    if (!table_->has_events()) warn(trace.name(), "is not in order of time; sorting it");
  }
  const Spacing spacing = measure_spacing(trace.samples);
  check_repeats(trace.name(), spacing, trace.samples.size());
  if (spacing.step() >= four_weeks)
    trace.months = CalendarMonths::of(trace.samples, Zone(options_.timezone));
  trace.step = options_.step.value_or(trace.months ? trace.months->step() : spacing.step());
}

// A few repeats come of a clock that was set back, or of jitter. Many are of several series.
void Input::check_repeats(std::string_view series, const Spacing& spacing, std::size_t samples) {
  const bool many = spacing.clashes() >= 2 && 5 * spacing.clashes() > samples;
  const bool finer_than_its_times = options_.step && 2 * *options_.step <= spacing.step();
  if (many && !table_->has_events() && !options_.keep_repeats && !finer_than_its_times) {
    throw Error(
        "{}: {} has several values for one time, {} times over, and nothing tells them apart; name "
        "the column that does with --key, or give --keep-repeats if they are one series",
        name_, quote(series), spacing.clashes());
  }
  if (spacing.mostly_repeats()) {
    warn(series, "repeats most of its times; taking each row as one step");
  } else if (spacing.clashes() > 0 && !table_->has_events()) {
    warn(series, fmt::format("has {} with the time of the row before; keeping them all",
                             counted(spacing.clashes(), "row")));
  }
}

void Input::warn(std::string_view series, std::string_view problem) {
  // What is wrong with one series of a wide table is mostly wrong with all.
  constexpr std::size_t max_warnings = 10;
  if (++warnings_ > max_warnings) return;
  options_.log(Severity::warning,
               fmt::format("{}: {} {}{}", name_, quote(series), problem,
                           warnings_ == max_warnings ? " (no more such warnings follow)" : ""));
}

void Input::say_what_was_read(std::span<const std::size_t> series, const Extent& extent,
                              std::optional<Seconds> step) const {
  const auto& names = table_->names();
  const std::string all = counted(names.size(), options_.runs ? "job" : "series");
  std::string what = all;
  if (series.size() == 1)
    what = fmt::format("{} (\"{}\")", names.size() > 1 ? "1 of " + all : all,
                       shortened(names[series[0]].in_full(), 100));
  std::string line =
      fmt::format("{}: {}, {}, {}", name_, format_, what,
                  counted(extent.samples, options_.runs ? "finished run" : "sample"));

  // Times that are counted from the first row would be in 1970.
  const bool dated =
      std::abs(extent.first) > 1e7 || (document_ && !document_->remarks.zone.empty());
  const Zone utc("UTC");
  if (extent.samples > 0) {
    line += dated ? fmt::format(" from {} to {} UTC", utc.text(extent.first), utc.text(extent.last))
                  : " over " + format_step(Seconds(extent.last - extent.first));
  }
  if (step) line += ", step " + format_step(*step);
  const std::string zone = document_ ? document_->remarks.zone : "";
  line += ", " + (zone.empty() ? std::string(dated ? "zone as written" : "no dates or zone")
                               : "read in zone " + zone);
  options_.log(Severity::info, line);
}

}  // namespace foreload
