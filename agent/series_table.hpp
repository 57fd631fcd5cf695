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
    SignalRef signal;  ///< the collector's own, to recognise it by address
    std::unique_ptr<Series> series;
  };

  explicit SeriesTable(Recorder& recorder) : recorder_(&recorder) {}

  /// Gives every series its new spec, and frees those that now measure something else. The config
  /// must last until the next call.
  void configure(const Config& config, Schedule schedule, std::size_t max_replayed);

  void update(const Frame& frame);

  [[nodiscard]] std::span<const Row> rows() const { return rows_; }

 private:
  void align_with(const Frame& frame);
  SignalSpecRef spec_of(const Signal& signal);

  Recorder* recorder_;
  const Config* config_ = nullptr;
  Schedule schedule_;
  SignalSpecRef last_spec_;  ///< a query's many series mostly have the same, and share it
  std::vector<Row> rows_;    ///< in the order of a frame's readings
};

}  // namespace foreload
