#pragma once

#include <map>

#include "collectors/query/range_query.hpp"
#include "core/signals/frame.hpp"
#include "core/signals/shard.hpp"

namespace foreload {

/// A queried series' labels as the agent exports them. Those that would clash with Prometheus's
/// own or the agent's get `source_` in front, and `__name__` becomes `source_name`.
Labels exported_labels(const Labels& labels);

/// Turns a query's pieces into readings, with a signal for each series up to a limit.
class QueryTable {
 public:
  /// `kind` has the name and the unit of them all. A series that has ended gives up its place if
  /// another needs it. After more than a day it is forgotten in any case.
  QueryTable(Signal kind, Shard shard, std::size_t limit, Duration step);

  /// A series has ended once it has had no point for more steps than this.
  [[nodiscard]] std::int64_t ending_steps() const { return std::chrono::minutes(20) / step_; }

  [[nodiscard]] bool has_room_for(const RangeQuery::Piece& piece) const;

  /// Replaces the last piece. `first` is its first step, and `newest` the last that can be read.
  void load(const RangeQuery& query, std::int64_t first, const RangeQuery::Piece& piece,
            std::int64_t newest);

  /// Appends a reading for each signal. A step outside the piece has no values.
  void report(std::int64_t step, std::vector<Reading>& readings) const;

  /// The live series of the last piece for which there was no room.
  [[nodiscard]] std::size_t omitted() const { return omitted_; }

 private:
  struct Row {
    SignalRef signal;
    std::vector<double> values{};
    std::int64_t seen_at = 0;
  };

  struct Newcomer {
    const Labels* labels = nullptr;
    std::int64_t seen_at = 0;
  };

  void admit(std::vector<Newcomer> newcomers, std::int64_t newest);

  Signal kind_;
  Shard shard_;
  std::size_t limit_;
  Duration step_;
  std::map<Labels, Row> rows_;
  std::int64_t first_ = 0;
  std::size_t omitted_ = 0;
};

}  // namespace foreload
