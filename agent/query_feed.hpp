#pragma once

#include "agent/feed.hpp"
#include "collectors/query/query_table.hpp"
#include "config/config.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

/// A PromQL query, as a frame for each of its steps. It always asks for the steps from the last
/// that it has to the present, so a backfill, a poll and the filling of an outage are one thing.
class QueryFeed final : public Feed {
 public:
  /// Throws Error.
  QueryFeed(const std::string& name, const Config& config, Clocks clocks, Log log);

  bool sample() override;
  void set_stop_token(const std::stop_token& stop) override { stop_ = stop; }
  [[nodiscard]] bool backfills() const override { return true; }

 private:
  QueryFeed(const std::string& name, const Config& config, std::int64_t first, Clocks& clocks,
            Log& log);

  /// False if it failed.
  bool fetch(std::int64_t present);

  RangeQuery::Piece read(std::int64_t first, std::int64_t last, std::int64_t present);

  /// False if the ring is full.
  bool send(std::int64_t step, std::int64_t newest);

  Clocks clocks_;
  Log log_;
  std::stop_token stop_;
  RangeQuery query_;
  QueryTable table_;
  CollectorHealth health_;
  std::string last_warning_;

  // In the query's steps.
  std::int64_t backfill_;
  std::int64_t first_;  ///< tick 0
  std::int64_t next_;
  std::int64_t fetched_until_;
  std::int64_t skipped_ = 0;  ///< since the last that could be answered
};

}  // namespace foreload
