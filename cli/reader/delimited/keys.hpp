#pragma once

#include <cmath>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "cli/reader/delimited/layout.hpp"

namespace foreload {

/// Learns from all the rows of a table which columns tell its series apart: those that are named as
/// labels, those whose labels run side by side, and those that part the rows of one time.
class KeySurvey {
 public:
  explicit KeySurvey(const Layout& layout);

  [[nodiscard]] bool has_candidates() const { return !columns_.empty(); }

  void add(double time, const Cells& cells);

  /// From left to right.
  [[nodiscard]] std::vector<std::size_t> keys() const;

 private:
  struct LabelSeen {
    std::uint16_t id;
    double last_time;
    double last_value;
    double last_interval = 0;
    std::size_t rows = 0;
  };

  struct Column {
    Layout::Candidate candidate;
    std::unordered_map<std::size_t, LabelSeen> labels{};  ///< by hash
    bool possible = true;
    double steady_time = 0;  ///< for which a label came at an even pace, summed over the labels
    double steady_time_in_turn = 0;  ///< the part of it in which other labels had rows too
    double change = 0;               ///< of the value, from each row to its label's next
    std::uint16_t last_id = 0;

    std::uint16_t add(double time, double value, std::string_view cell);
  };

  using Key = std::vector<std::size_t>;  ///< places in `columns_`

  [[nodiscard]] bool is_sampled(double time) const;
  void halve_sample();
  [[nodiscard]] std::size_t count_distinct(const Key& key, bool with_time) const;
  [[nodiscard]] std::size_t repeats(const Key& key) const;
  [[nodiscard]] std::size_t max_rows_of_one_time() const;
  [[nodiscard]] bool runs_side_by_side(const Column& column) const;
  [[nodiscard]] Key extended(Key key, bool by_numbers) const;

  std::vector<Column> columns_;
  std::size_t value_columns_;
  std::size_t value_column_;  ///< the last
  std::size_t rows_ = 0;
  std::size_t rises_ = 0;
  std::size_t falls_ = 0;
  std::size_t evenly_paced_ = 0;
  double previous_time_ = NAN;
  double previous_interval_ = 0;
  double previous_value_ = 0;
  double change_ = 0;  ///< of the value, from each row to the next
  double first_time_ = HUGE_VAL;
  double last_time_ = -HUGE_VAL;

  // Every row of some of the times, so that memory is bounded however long the file is.
  std::vector<double> times_;
  std::vector<std::uint16_t> ids_;  ///< for each of those rows, one for each column
  unsigned halvings_ = 0;
};

}  // namespace foreload
