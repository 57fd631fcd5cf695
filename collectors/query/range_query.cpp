#include "collectors/query/range_query.hpp"

#include <algorithm>
#include <cmath>

#include "core/runtime/clock.hpp"
#include "core/runtime/worker.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_answer_bytes = 16 << 20;
constexpr std::size_t max_step_bytes = 64 << 20;
constexpr std::int64_t points_at_once = 250'000;
constexpr int min_answers_to_grow = 2;
constexpr int max_answers_to_grow = 64;
constexpr Duration latency_offset = std::chrono::seconds(30);
constexpr int attempts = 4;
constexpr Duration first_pause{500};

bool is_transient(unsigned status) {
  return status == 429 || status >= 500;
}

/// By the words of Prometheus, VictoriaMetrics, Mimir and Thanos.
bool is_too_large(const Answer& answer) {
  constexpr auto refusals = std::to_array<std::string_view>(
      {"too many samples", "exceeded maximum resolution", "cannot select more than",
       "too many points", "-search.maxSamplesPer", "-search.maxUniqueTimeseries",
       "not enough memory for processing", "exceeded the maximum number of",
       "exceeded the aggregated chunks size", "time range exceeds the limit",
       "exceeded chunks limit", "exceeded samples limit", "exceeded series limit",
       "exceeded bytes limit"});
  const auto is_said = [&](std::string_view words) {
    return answer.body.find(words) != std::string::npos;
  };
  return answer.cut || (answer.status != 200 && std::ranges::any_of(refusals, is_said));
}

std::string describe_refusal(const Answer& answer) {
  if (answer.cut) return fmt::format("one step is over {} MiB", max_step_bytes >> 20);
  if (answer.status / 100 == 3)
    return fmt::format("it redirects to {}; give that path", reason_in(answer.location));
  std::string_view remedy;
  if (answer.status == 401 || answer.status == 403) remedy = "; check the credentials and tenant";
  if (answer.status == 404) remedy = "; check the URL's path, which is what comes before /api/v1";
  return fmt::format("status {}: {}{}", answer.status, reason_in(answer.body), remedy);
}

}  // namespace

RangeQuery::RangeQuery(Endpoint server, std::string promql, Duration step, std::int64_t first_steps)
    : client_(std::move(server)),
      promql_(std::move(promql)),
      step_(step),
      steps_at_once_(first_steps),
      answers_to_grow_(min_answers_to_grow) {}

std::int64_t RangeQuery::step_at(double time) const {
  return std::llround(1000 * time) / step_.count();
}

double RangeQuery::time_of(std::int64_t step) const {
  return Seconds(step * step_).count();
}

// At steps under a minute, VictoriaMetrics repeats the last point before its -search.latencyOffset.
std::int64_t RangeQuery::unsettled_steps() const {
  if (!is_victoria_metrics_ || step_ >= std::chrono::minutes(1)) return 0;
  return (latency_offset + step_ - Duration(1)) / step_;
}

RangeQuery::Piece RangeQuery::read(std::int64_t first, std::int64_t last, std::int64_t present,
                                   const std::stop_token& stop) try {
  std::int64_t steps = std::min({last - first + 1, steps_at_once_, max_steps_at_once_});
  const Answer answer = ask(first, steps, stop);
  if (is_too_large(answer)) throw TooLarge("{}", describe_refusal(answer));
  if (answer.status == 422) throw Unanswerable("{}", describe_refusal(answer));
  if (answer.status != 200) throw Error("{}", describe_refusal(answer));

  Piece piece{parse_query_answer(answer.body), first + steps};
  is_victoria_metrics_ |= answer.names_its_host;
  if (unsettled_steps() > 0)
    piece.end = std::clamp(present - unsettled_steps() + 1, first, piece.end);
  for (QuerySeries& series :
       piece.answer.series) {  // some servers move the steps, and repeat a point
    std::erase_if(series.samples, [&](const Sample& sample) {
      return step_at(sample.time) < first || step_at(sample.time) >= piece.end;
    });
  }
  if (++sound_answers_ >= answers_to_grow_) {
    sound_answers_ = 0;
    max_steps_at_once_ = std::min(max_steps, 2 * max_steps_at_once_);
    if (max_steps_at_once_ == max_steps) answers_to_grow_ = min_answers_to_grow;
  }
  steps_at_once_ =
      std::min(4 * steps_at_once_, 1 + points_at_once / (1 + std::ssize(piece.answer.series)));
  return piece;
} catch (const TooLarge& error) {
  throw TooLarge("{}: {}", client_.endpoint().url.shown(), error.what());
} catch (const Unanswerable& error) {
  throw Unanswerable("{}: {}", client_.endpoint().url.shown(), error.what());
} catch (const Error& error) {
  throw Error("{}: {}", client_.endpoint().url.shown(), error.what());
}

Answer RangeQuery::ask(std::int64_t first, std::int64_t& steps, const std::stop_token& stop) {
  // A size that keeps failing is tried ever more seldom.
  const auto shrink = [&] {
    steps = max_steps_at_once_ = (steps + 3) / 4;
    sound_answers_ = 0;
    answers_to_grow_ = std::min(answers_to_grow_ + min_answers_to_grow, max_answers_to_grow);
  };
  for (int attempt = 1;;) {
    const Instant start = BootClock::now();
    bool too_slow = false;
    try {
      Answer answer = client_.send(call_for(first, steps), stop);
      if (is_too_large(answer) && steps > 1) {
        shrink();
        continue;
      }
      if (!is_transient(answer.status) || is_too_large(answer)) return answer;
      too_slow = answer.status == 504 || answer.body.find("timeout") != std::string::npos;
      throw Unreachable("{}", describe_refusal(answer));
    } catch (const Unreachable& error) {
      too_slow = too_slow || BootClock::now() - start >= client_.endpoint().timeout;
      if (too_slow && steps >= cautious_steps) shrink();
      if (attempt == attempts || !pause_for(first_pause * (1 << (attempt - 1)), stop))
        throw Error("{} (tried {} times)", error.what(), attempt);
      ++attempt;
    }
  }
}

Call RangeQuery::call_for(std::int64_t first, std::int64_t steps) const {
  return {.target = client_.endpoint().url.under("/api/v1/query_range"),
          .max_bytes = steps > 1 ? max_answer_bytes : max_step_bytes,
          .content_type = "application/x-www-form-urlencoded",
          .body = fmt::format("query={}&start={}&end={}&step={}", percent_encoded(promql_),
                              time_of(first), time_of(first + steps - 1), time_of(1))};
}

}  // namespace foreload
