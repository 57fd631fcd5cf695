#pragma once

#include <cstdint>

#include "predictors/forecast.hpp"
#include "predictors/scoring/naive.hpp"
#include "stats/delay_line.hpp"
#include "stats/fading_mean.hpp"

namespace foreload {

/// A forecast, beside what the naive guesses said at the same moment.
struct IssuedForecast {
  double value = 0;
  std::optional<Bounds> bounds;
  NaiveGuesses naive{};
};

/// Scores one predictor at one horizon. It holds each forecast until its time comes, and then
/// compares its error with those of the naive guesses. The agent, the library and every backtest
/// use it. It allocates only when made.
class Evaluator {
 public:
  /// The agent's figures are moving averages over at least this many forecasts.
  static constexpr std::size_t default_memory = 600;

  /// Its figures are moving averages over `memory` forecasts.
  explicit Evaluator(std::size_t memory = default_memory, std::size_t max_pending = 1);

  /// For backtests: its figures are plain means over every forecast.
  static Evaluator cumulative() { return Evaluator(SIZE_MAX); }

  /// Holds a forecast until step `due`. It replaces those that are due no earlier, which are from
  /// before the clock was set back.
  void issue(std::int64_t due, const IssuedForecast& forecast);

  /// Scores the forecasts that are due by step `now`. `outcome_at(step)` is NaN for a gap, and
  /// a forecast of a gap is dropped.
  template <class OutcomeAt>
  void settle(std::int64_t now, OutcomeAt outcome_at) {
    for (; pending_.size() > 0 && pending_.oldest().due <= now; pending_.drop_oldest()) {
      const auto& [due, forecast] = pending_.oldest();
      add(forecast, outcome_at(due));
    }
  }

  /// Scores a forecast whose outcome is known already. False if that is NaN.
  bool add(const IssuedForecast& forecast, double outcome);

  /// When the newest pending forecast is due.
  [[nodiscard]] std::optional<std::int64_t> last_due() const;

  [[nodiscard]] Score score() const;

  /// The number of scored forecasts, up to its memory.
  [[nodiscard]] std::size_t count() const { return error_.count(); }

  // The error over that of one naive guess, or of the best. NaN if that guess has had no error.
  [[nodiscard]] double against_naive(std::size_t guess) const;
  [[nodiscard]] double against_best_naive() const { return against_naive(best_naive()); }

  void clear();

 private:
  struct Pending {
    std::int64_t due = 0;
    IssuedForecast forecast;
  };

  [[nodiscard]] std::size_t best_naive() const;

  DelayLine<Pending> pending_;
  FadingMean error_;
  std::array<FadingMean, std::tuple_size_v<NaiveGuesses>> naive_errors_;
  FadingMean coverage_;
};

}  // namespace foreload
