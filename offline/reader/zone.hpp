#pragma once

#include <cctz/time_zone.h>

#include <optional>
#include <string>

namespace foreload {

/// The zone of times that name none: `--timezone`, or else `TZ`, or else the system's.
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

 private:
  cctz::time_zone zone_;
  bool named_by_user_;
  std::optional<std::string> rule_;  ///< `TZ`, if it is not the name of a zone
};

}  // namespace foreload
