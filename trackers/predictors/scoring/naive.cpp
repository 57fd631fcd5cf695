#include "trackers/predictors/scoring/naive.hpp"

#include "core/stats/gaps.hpp"

namespace foreload {

NaiveGuesses batch_guesses(std::span<const double> past, Seconds step, std::size_t ahead) {
  const auto same_time_last = [&](Seconds period, double otherwise) {
    const auto length = static_cast<std::size_t>(std::llround(period / step));
    if (length == 0 || length > past.size()) return otherwise;
    const double then = newest_in(past.first(past.size() - length + (ahead - 1) % length + 1));
    return std::isnan(then) ? otherwise : then;
  };
  const double last = newest_in(past);
  const double yesterday = same_time_last(std::chrono::days(1), last);
  return {last, yesterday, same_time_last(std::chrono::weeks(1), yesterday)};
}

}  // namespace foreload
