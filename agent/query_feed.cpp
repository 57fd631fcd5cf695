#include "agent/query_feed.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// A backfill runs the online models only over its last steps.
constexpr std::int64_t online_steps = 300;

/// A fetch may try several times, and with smaller ranges.
constexpr int timeouts_per_fetch = 10;

/// A step is asked for this long after its time, so that the scrapes before it have landed.
Seconds lag_of(Duration step) {
  return std::min<Seconds>(5s, step / 2);
}

Instant instant_of(double unix_time, const Clocks& clocks) {
  return clocks.boot() - std::chrono::round<Instant::duration>(Seconds(clocks.wall() - unix_time));
}

std::int64_t first_step(const QuerySettings& query, double now) {
  return static_cast<std::int64_t>((Seconds(now) - query.backfill) / query.step);
}

Schedule schedule_from(std::int64_t first, Duration step, const Clocks& clocks) {
  return {instant_of((first * step + lag_of(step)).count(), clocks), step};
}

}  // namespace

QueryFeed::QueryFeed(const std::string& name, const Config& config, Clocks clocks, Log log)
    : QueryFeed(name, config, first_step(config.queries.at(name), clocks.wall()), clocks, log) {}

QueryFeed::QueryFeed(const std::string& name, const Config& config, std::int64_t first,
                     Clocks& clocks, Log& log)
    : Feed("query:" + name, schedule_from(first, config.queries.at(name).step, clocks),
           timeouts_per_fetch * config.prometheus.timeout),
      clocks_(std::move(clocks)),
      log_(std::move(log)),
      query_(config.prometheus, config.queries.at(name).promql, schedule().interval),
      table_({name, config.queries.at(name).unit, {}}, config.shard, config.queries.at(name).limit,
             schedule().interval),
      health_{.name = Feed::name(), .problem = {}},
      backfill_(config.queries.at(name).backfill / schedule().interval),
      first_(first),
      next_(first),
      fetched_until_(first) {}

bool QueryFeed::sample() {
  // Half the lag, since the timer and the wall clock drift apart.
  const auto present = query_.step_at(clocks_.wall() - lag_of(schedule().interval).count() / 2);
  if (next_ > present + 2) {  // the wall clock has been set back, and ticks must go on
    const std::int64_t resumed = present - query_.unsettled_steps();
    first_ -= next_ - resumed;
    next_ = fetched_until_ = resumed;
  }
  const auto newest = [&] { return present - query_.unsettled_steps(); };
  if (next_ == fetched_until_) {
    if (next_ > newest()) return false;
    begin_read(name(), clocks_.boot());
    const bool fetched = fetch(present);
    end_read();
    if (!fetched || next_ == fetched_until_) {
      if (!stop_.stop_requested())
        send(next_ - 1, newest());  // no new step, so only the health counts
      return false;
    }
  }
  while (next_ < fetched_until_ && send(next_, newest())) ++next_;
  return next_ <= newest();
}

bool QueryFeed::fetch(std::int64_t present) try {
  const std::int64_t last = present - query_.unsettled_steps();
  const std::int64_t first = std::max(next_, last - backfill_);
  const RangeQuery::Piece piece = read(first, last, present);
  // The series that are alive take their places before those of a backfill, which may have ended.
  if (piece.end <= last && !table_.has_room_for(piece))
    table_.load(query_, last, query_.read(last, last, present, stop_), last);
  table_.load(query_, first, piece, last);
  next_ = first;
  fetched_until_ = piece.end;

  // A backfill may well start before a series does.
  const auto& warnings = piece.answer.warnings;
  const bool of_now = piece.end > present - query_.unsettled_steps() && first < piece.end;
  health_.problem = of_now || piece.answer.marked_partial ? piece.answer.shortfall() : "";
  health_.failures += health_.problem.empty() ? 0U : 1U;
  health_.omitted = table_.omitted();
  if (!warnings.empty() && std::exchange(last_warning_, warnings.front()) != warnings.front())
    log_(Severity::warning, fmt::format("{}: Prometheus warned: {}", name(), last_warning_));
  return true;
} catch (const std::exception& error) {
  health_.problem = error.what();
  health_.failures += stop_.stop_requested() ? 0U : 1U;
  return false;
}

// A join fails for any range that holds one ambiguous instant, as in a rollout. So if the newest
// step can be answered, those that cannot are narrowed down and become a gap.
RangeQuery::Piece QueryFeed::read(std::int64_t first, std::int64_t last, std::int64_t present) {
  for (std::int64_t until = last;; until = first + (until - first) / 4) {
    try {
      RangeQuery::Piece piece = query_.read(first, until, present, stop_);
      skipped_ = 0;
      return piece;
    } catch (const Unanswerable& error) {
      if (first == last) throw;
      if (until == last) query_.read(last, last, present, stop_);
      if (until > first) continue;
      const std::int64_t gap = std::min(last - first, 1 + skipped_ / 2);
      skipped_ += gap;
      RangeQuery::Piece piece{{}, first + gap};
      piece.answer.warnings.emplace_back(error.what());
      return piece;
    }
  }
}

bool QueryFeed::send(std::int64_t step, std::int64_t newest) {
  return ring().produce([&](Frame& frame) {
    frame.tick = step - first_;
    frame.unix_time = query_.time_of(step);
    const double due =
        query_.time_of(step + query_.unsettled_steps()) + lag_of(schedule().interval).count();
    frame.time = std::min(clocks_.boot(), instant_of(due, clocks_));
    frame.backfill_only = newest - step > online_steps;
    frame.collectors = {health_};
    frame.readings.clear();
    table_.report(step, frame.readings);
  });
}

}  // namespace foreload
