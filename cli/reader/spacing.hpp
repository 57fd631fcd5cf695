#pragma once

#include <optional>
#include <vector>

#include "core/signals/signal.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Watches the samples of one series go by, to learn their order and their step.
class Spacing {
 public:
  void add(Sample sample);

  [[nodiscard]] bool oldest_first() const { return falls_ == 0; }
  [[nodiscard]] bool newest_first() const { return falls_ > 0 && rises_ == 0; }
  [[nodiscard]] bool mostly_repeats() const { return repeats_ > 0 && repeats_ >= rises_; }

  /// How many samples have the time of the one before, but another value.
  [[nodiscard]] std::size_t clashes() const { return clashes_; }

  /// The median of the first steps, so that later rows do not change an earlier forecast. But if
  /// most of the file goes at another pace, it is that.
  [[nodiscard]] Seconds step() const;

 private:
  std::optional<Sample> previous_;
  std::vector<double> first_steps_;
  std::vector<double> spread_steps_;  ///< every `stride_`th
  std::size_t stride_ = 1;
  std::size_t until_next_ = 1;
  std::size_t rises_ = 0;
  std::size_t falls_ = 0;
  std::size_t repeats_ = 0;
  std::size_t clashes_ = 0;
};

}  // namespace foreload
