#include "core/text/zone.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ctime>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/stamp.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

std::tm local_parts(std::time_t time) {
  std::tm parts{};
  parts.tm_zone = "";
  localtime_r(&time, &parts);
  return parts;
}

long offset_at(std::time_t time) {
  return local_parts(time).tm_gmtoff;
}

/// For a rule such as `CET-1CEST`, which only the C library reads: tries the offsets that are in
/// force a day before and a day after.
std::optional<Zone::Instants> instants_by_rule(cctz::civil_second local) {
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
    throw Error("unknown time zone {}; write one like Europe/Berlin, UTC or +05:30", quote(*name));
  }
  zone_ = cctz::fixed_time_zone(std::chrono::seconds(*offset));
}

std::optional<Zone::Instants> Zone::instants_of(cctz::civil_second local) const {
  check_rule();
  if (rule_) return instants_by_rule(local);
  const auto found = zone_.lookup(local);
  if (found.kind == cctz::time_zone::civil_lookup::SKIPPED) return std::nullopt;
  return Instants{static_cast<double>(found.pre.time_since_epoch().count()),
                  static_cast<double>(found.post.time_since_epoch().count())};
}

cctz::civil_second Zone::clock_at(double time) const {
  check_rule();
  const auto second = static_cast<std::time_t>(std::floor(time));
  if (rule_) return cctz::civil_second(1970) + second + offset_at(second);
  return zone_.lookup(cctz::time_point<cctz::seconds>(cctz::seconds(second))).cs;
}

double Zone::time_of_day(double time) const {
  const cctz::civil_second clock = clock_at(time);
  return 3600 * clock.hour() + 60 * clock.minute() + clock.second();
}

double Zone::utc_offset(double time) const {
  const auto second = static_cast<std::time_t>(std::floor(time));
  if (rule_) return static_cast<double>(offset_at(second));
  return zone_.lookup(cctz::time_point<cctz::seconds>(cctz::seconds(second))).offset;
}

std::string Zone::text(double time) const {
  const cctz::civil_second clock = clock_at(time);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}", clock.year(), clock.month(), clock.day(),
                     clock.hour(), clock.minute());
}

std::string Zone::name() const {
  if (rule_) return printable(*rule_);
  std::string name = zone_.name();
  if (!name.starts_with('/')) return name.substr(name.starts_with("Fixed/") ? 6 : 0);
  return fmt::format("{} (this system's)", zone_.lookup(std::chrono::system_clock::now()).abbr);
}

void Zone::check_rule() const {
  if (rule_ && std::ranges::none_of(*rule_, is_digit))
    throw Error("TZ is {}, which is no known zone; correct it or give --timezone", quote(*rule_));
}

bool Zone::answers_to(std::string_view abbreviation, double time) const {
  if (rule_) return abbreviation == local_parts(std::llround(time)).tm_zone;
  const cctz::time_point<cctz::seconds> instant{cctz::seconds(std::llround(time))};
  return named_by_user_ || abbreviation == zone_.lookup(instant).abbr;
}

}  // namespace foreload
