#pragma once

#include <cstdint>

#include "core/stats/fading_mean.hpp"
#include "trackers/predictors/forecast.hpp"
#include "trackers/predictors/scoring/naive.hpp"

namespace foreload {

/// A forecast, beside what the naive guesses said at the same moment.
struct IssuedForecast {
  double value = 0;
  std::optional<Bounds> bounds;
  NaiveGuesses naive{};
};

/// Scores one predictor at one horizon, against the naive guesses on the same outcomes. The agent,
/// the library and every backtest use it.
class Evaluator {
 public:
  /// The agent's figures are moving averages over at least this many forecasts.
  static constexpr std::size_t default_memory = 600;

  /// Its figures are moving averages over `memory` forecasts.
  explicit Evaluator(std::size_t memory = default_memory)
      : error_(memory), naive_errors_{error_, error_, error_}, coverage_(memory) {}

  /// For backtests: its figures are plain means over every forecast.
  static Evaluator cumulative() { return Evaluator(SIZE_MAX); }

  /// An outcome of NaN is a gap, and is not scored.
  void add(const IssuedForecast& forecast, double outcome);

  [[nodiscard]] Score score() const;

  /// The number of scored forecasts, up to its memory.
  [[nodiscard]] std::size_t count() const { return error_.count(); }

  // Each is NaN until it is known.
  [[nodiscard]] double error() const { return count() > 0 ? error_.mean() : NAN; }
  [[nodiscard]] double coverage() const { return coverage_.count() > 0 ? coverage_.mean() : NAN; }

  // The error over that of one naive guess. NaN if that guess has had no error.
  [[nodiscard]] double against_naive(std::size_t guess) const;
  [[nodiscard]] double against_no_change() const { return against_naive(0); }
  [[nodiscard]] double against_best_naive() const { return against_naive(best_naive()); }

  void clear() { *this = Evaluator(error_.n()); }

 private:
  [[nodiscard]] std::size_t best_naive() const;

  FadingMean error_;
  std::array<FadingMean, std::tuple_size_v<NaiveGuesses>> naive_errors_;
  FadingMean coverage_;
};

}  // namespace foreload
