#pragma once

#include <memory>
#include <span>
#include <vector>

#include "agent/series.hpp"
#include "config/config.hpp"

namespace foreload {

/// The series of one feed's signals. Each is made when its signal first appears in a frame,
/// and freed with the first frame that lacks it.
class SeriesTable {
 public:
  struct Row {
    SignalRef source;  ///< the collector's own signal, to recognise it by address
    std::unique_ptr<Series> series;
    std::optional<double> capacity;  ///< from the config
  };

  SeriesTable(std::shared_ptr<const Pace> pace, Recorder& recorder)
      : pace_(std::move(pace)), recorder_(&recorder) {}

  [[nodiscard]] const Pace& pace() const { return *pace_; }

  void update(const Frame& frame, const Config& config);

  /// Has the next frame look up the configured capacities again.
  void forget_config() { aligned_ = false; }

  template <class Test>
  void drop_if(Test test) {
    std::erase_if(rows_, [&](const Row& row) { return test(*row.source); });
  }

  [[nodiscard]] std::span<const Row> rows() const { return rows_; }

 private:
  void align_with(const Frame& frame, const Config& config);

  std::shared_ptr<const Pace> pace_;
  Recorder* recorder_;
  bool aligned_ = false;
  std::vector<Row> rows_;  ///< in the order of a frame's readings
};

}  // namespace foreload
