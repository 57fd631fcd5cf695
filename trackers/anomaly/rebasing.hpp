#pragma once

#include <cmath>

#include "core/stats/summary.hpp"

namespace foreload {

/// Takes what was learned of a series to its present level, after lasting shifts.
struct Rebasing {
  [[nodiscard]] double to_present(double learned) const { return shift + scale * learned; }
  [[nodiscard]] double to_learned(double present) const { return (present - shift) / scale; }

  double shift = 0;
  double scale = 1;
};

/// Compares an incident's values with the usual ones, to find what kind of shift it is.
class ShiftFit {
 public:
  void add(double usual, double value) {
    usual_.add(usual);
    value_.add(value);
    usual_squared_.add(usual * usual);
    product_.add(usual * value);
    difference_squared_.add((value - usual) * (value - usual));
  }

  [[nodiscard]] double usual() const { return usual_.value(); }
  [[nodiscard]] double value() const { return value_.value(); }
  [[nodiscard]] double difference() const { return value() - usual(); }
  [[nodiscard]] std::size_t count() const { return value_.count(); }

  /// More traffic multiplies a rhythm, and a stuck process adds to it. The better fit is taken.
  [[nodiscard]] Rebasing applied_to(Rebasing old) const {
    if (multiplies()) return {ratio() * old.shift, ratio() * old.scale};
    return {old.shift + difference(), old.scale};
  }

  /// The root mean square of what that leaves unexplained.
  [[nodiscard]] double error() const {
    return std::sqrt(std::fmax(multiplies() ? error_of_ratio() : error_of_sum(), 0));
  }

 private:
  [[nodiscard]] double ratio() const { return value() / usual(); }
  [[nodiscard]] double error_of_sum() const {
    return difference_squared_.value() - difference() * difference();
  }

  [[nodiscard]] double error_of_ratio() const {
    return difference_squared_.value() + 2 * (1 - ratio()) * product_.value() +
           (ratio() * ratio() - 1) * usual_squared_.value();
  }

  [[nodiscard]] bool multiplies() const {
    return ratio() > 0.2 && ratio() < 10 && error_of_ratio() < 0.9 * error_of_sum();
  }

  Mean usual_;
  Mean value_;
  Mean usual_squared_;
  Mean product_;
  Mean difference_squared_;
};

}  // namespace foreload
