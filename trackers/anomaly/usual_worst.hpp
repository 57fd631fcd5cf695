#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <deque>
#include <utility>
#include <vector>

namespace foreload {

/// How large a figure gets in a bad hour: a high quantile of its hourly maxima over two weeks. It
/// assumes no distribution, so a spiky series raises no more alerts than a smooth one.
class UsualWorst {
 public:
  explicit UsualWorst(double share) : share_(share) {}

  void add(double value) { open_ = std::max(open_, value); }

  /// An hour with no value is passed over.
  void close_hour() {
    if (open_ == -HUGE_VAL) return;
    if (maxima_.size() == hours_kept) maxima_.pop_front();
    maxima_.push_back(
        static_cast<float>(std::clamp<double>(std::exchange(open_, -HUGE_VAL), -FLT_MAX, FLT_MAX)));
    ++hours_;
    // Once there are days of them, one hour changes little.
    if (hours_ > 72 && hours_ % 4 != 0) return;
    std::vector<float> sorted(maxima_.begin(), maxima_.end());
    const auto place =
        sorted.begin() + static_cast<std::ptrdiff_t>(share_ * static_cast<double>(sorted.size()));
    std::ranges::nth_element(sorted, place);
    value_ = *place;
  }

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] std::size_t hours() const { return hours_; }

 private:
  static constexpr std::size_t hours_kept = 14 * 24;

  double share_;
  std::deque<float> maxima_;
  std::size_t hours_ = 0;
  double open_ = -HUGE_VAL;
  double value_ = 0;
};

}  // namespace foreload
