#include "offline/reader/zone.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ctime>

#include "offline/reader/stamp.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// For a rule such as `CET-1CEST`, which only the C library reads: tries the offsets that are in
/// force a day before and a day after.
std::optional<Zone::Instants> instants_by_rule(cctz::civil_second local) {
  const auto offset_at = [](std::time_t time) {
    std::tm parts{};
    localtime_r(&time, &parts);
    return parts.tm_gmtoff;
  };
  const std::time_t reading = local - cctz::civil_second(1970);
  std::optional<Zone::Instants> instants;
  for (const std::time_t nearby : {reading - 86400, reading + 86400}) {
    const auto offset = offset_at(nearby);
    if (offset_at(reading - offset) != offset) continue;
    const auto time = static_cast<double>(reading - offset);
    instants = {instants ? instants->earlier : time, time};
  }
  return instants;
}

}  // namespace

Zone::Zone(const std::optional<std::string>& name) : named_by_user_(name.has_value()) {
  if (!name) {
    const char* const variable = secure_getenv("TZ");
    if (variable == nullptr) {
      zone_ = cctz::local_time_zone();
    } else if (const std::string tz = variable + (*variable == ':' ? 1 : 0);
               !tz.empty() && !cctz::load_time_zone(tz, &zone_)) {
      rule_ = tz;
    }
    return;
  }
  if (cctz::load_time_zone(*name, &zone_)) return;
  const std::string with_clock = "00:00" + *name;
  const auto offset = parse_stamp(with_clock).value_or(Stamp{}).utc_offset;
  if (!offset) {
    throw Error("unknown --timezone {}; write one like Europe/Berlin, UTC or +05:30", quote(*name));
  }
  zone_ = cctz::fixed_time_zone(std::chrono::seconds(*offset));
}

std::optional<Zone::Instants> Zone::instants_of(cctz::civil_second local) const {
  if (rule_) {
    if (std::ranges::any_of(*rule_, is_digit)) return instants_by_rule(local);
    throw Error("TZ is {}, which is no known zone; correct it or give --timezone", quote(*rule_));
  }
  const auto found = zone_.lookup(local);
  if (found.kind == cctz::time_zone::civil_lookup::SKIPPED) return std::nullopt;
  return Instants{static_cast<double>(found.pre.time_since_epoch().count()),
                  static_cast<double>(found.post.time_since_epoch().count())};
}

bool Zone::answers_to(std::string_view abbreviation, double time) const {
  const cctz::time_point<cctz::seconds> instant{cctz::seconds(std::llround(time))};
  return named_by_user_ || abbreviation == zone_.lookup(instant).abbr;
}

}  // namespace foreload
