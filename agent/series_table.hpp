#pragma once

#include <memory>
#include <span>
#include <vector>

#include "agent/series.hpp"
#include "config/config.hpp"

namespace foreload {

/// The series of one sampler's signals. Each is made when its signal first appears in a frame,
/// and freed with the first frame that lacks it.
class SeriesTable {
 public:
  struct Row {
    SignalRef source;  ///< the collector's own signal, to recognise it by address
    std::unique_ptr<Series> series;
    std::optional<double> capacity;  ///< from the config
  };

  void update(const Frame& frame, const Config& config);

  template <class Test>
  void drop_if(Test test) {
    std::erase_if(rows_, [&](const Row& row) { return test(*row.source); });
  }

  [[nodiscard]] std::span<const Row> rows() const { return rows_; }

 private:
  void align_with(const Frame& frame, const Config& config);

  std::vector<Row> rows_;  ///< in the order of a frame's readings
};

}  // namespace foreload
