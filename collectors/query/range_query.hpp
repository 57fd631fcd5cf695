#pragma once

#include <cstdint>

#include "collectors/query/answer.hpp"
#include "core/http/client.hpp"

namespace foreload {

/// An Error in evaluating a query, which may be the fault of only some steps of the range.
class Unanswerable : public Error {
 public:
  using Error::Error;
};

/// An Error for a query of which even one step is too much for the server.
class TooLarge : public Unanswerable {
 public:
  using Unanswerable::Unanswerable;
};

/// One PromQL query, read a piece at a time. Its steps are counted from 1970, so that every reader
/// of a query sees the same points, and no two pieces share one.
class RangeQuery {
 public:
  /// Prometheus refuses more in one request.
  static constexpr std::int64_t max_steps = 11'000;

  /// With nothing known of the query's cost, the first request is for so many steps.
  static constexpr std::int64_t cautious_steps = 100;

  /// Throws Error.
  RangeQuery(Endpoint server, std::string promql, Duration step,
             std::int64_t first_steps = cautious_steps);

  /// The last step at or before this Unix time.
  [[nodiscard]] std::int64_t step_at(double time) const;
  [[nodiscard]] double time_of(std::int64_t step) const;

  struct Piece {
    QueryAnswer answer;
    std::int64_t end = 0;  ///< the step after its last
  };

  /// How many of the newest steps the server hides or makes up, as far as its answers have shown.
  [[nodiscard]] std::int64_t unsettled_steps() const;

  /// Reads from step `first` towards `last`, as far as an answer of a moderate size goes. The piece
  /// leaves out the steps that are unsettled at step `present`, and so may be empty. A failure that
  /// may pass is tried a few times. Throws Error, naming the server and giving its own words.
  Piece read(std::int64_t first, std::int64_t last, std::int64_t present,
             const std::stop_token& stop = {});

 private:
  /// It lowers `steps` where the server cannot manage so many.
  Answer ask(std::int64_t first, std::int64_t& steps, const std::stop_token& stop);
  [[nodiscard]] Call call_for(std::int64_t first, std::int64_t steps) const;

  HttpClient client_;
  std::string promql_;
  Duration step_;
  std::int64_t steps_at_once_;                  ///< it grows for as long as answers are small
  std::int64_t max_steps_at_once_ = max_steps;  ///< lowered by an answer that was too large
  int answers_to_grow_;  ///< how many sound answers it takes to double that again
  int sound_answers_ = 0;
  bool is_victoria_metrics_ = false;
};

}  // namespace foreload
