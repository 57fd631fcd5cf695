#pragma once

#include <cctz/time_zone.h>

#include <optional>
#include <string>

namespace foreload {

/// The zone of times that name none, and of times of day: the user's, or else `TZ`, or else the
/// system's.
class Zone {
 public:
  /// The Unix times at which clocks showed one reading. They differ in the hour that repeats.
  struct Instants {
    double earlier;
    double later;
  };

  /// Throws Error for an unknown name.
  explicit Zone(const std::optional<std::string>& name);

  /// Empty if clocks jumped over this reading. Throws Error if `TZ` names no zone.
  [[nodiscard]] std::optional<Instants> instants_of(cctz::civil_second local) const;

  /// Whether a time marked with this abbreviation can be taken to be in this zone.
  [[nodiscard]] bool answers_to(std::string_view abbreviation, double time) const;

  /// What the clocks showed at this Unix time. Throws as `instants_of` does.
  [[nodiscard]] cctz::civil_second clock_at(double time) const;

  /// The same in seconds since midnight.
  [[nodiscard]] double time_of_day(double time) const;

  /// In seconds, at this Unix time. It is 0 if `TZ` names no zone.
  [[nodiscard]] double utc_offset(double time) const;

  /// As the user would know it: `Europe/Berlin`.
  [[nodiscard]] std::string name() const;

  /// `2024-01-31 12:00`.
  [[nodiscard]] std::string text(double time) const;

 private:
  void check_rule() const;

  cctz::time_zone zone_;
  bool named_by_user_;
  std::optional<std::string> rule_;  ///< `TZ`, if it is not the name of a zone
};

}  // namespace foreload
