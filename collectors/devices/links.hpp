#pragma once

#include <cmath>
#include <optional>

namespace foreload {

/// A link's speed as sysfs claims it, until its traffic disproves that. An emulated card claims
/// 1 Gbit/s and carries several.
class ClaimedSpeed {
 public:
  void claim(std::optional<double> bytes_per_second) {
    if (bytes_per_second != claimed_) *this = ClaimedSpeed(bytes_per_second);
  }

  /// Takes a sample of the busier direction. Returns whether that has just disproved the speed.
  bool observe(double bytes_per_second) {
    // Some drivers count only every other second, so one sample can be twice the true rate.
    constexpr double timing_error = 1.03;
    constexpr double beyond_late_counts = 2.5;
    constexpr int samples_that_prove = 3;
    const double speed = capacity().value_or(HUGE_VAL);
    samples_over_ = bytes_per_second > timing_error * speed ? samples_over_ + 1 : 0;
    if (samples_over_ < samples_that_prove && bytes_per_second <= beyond_late_counts * speed)
      return false;
    return disproved_ = true;
  }

  [[nodiscard]] std::optional<double> capacity() const {
    return disproved_ ? std::nullopt : claimed_;
  }

  ClaimedSpeed() = default;

 private:
  explicit ClaimedSpeed(std::optional<double> claimed) : claimed_(claimed) {}

  std::optional<double> claimed_;
  int samples_over_ = 0;
  bool disproved_ = false;
};

/// One interface, or the members of a bond together: what can be full by itself.
struct Link {
  std::optional<double> capacity = 0;  ///< empty if that of a member is unknown
  double traffic = 0;
};

}  // namespace foreload
