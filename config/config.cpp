#include "config/config.hpp"

#include <fnmatch.h>

#include <array>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"
#include "trackers/predictors/batch/registry.hpp"
#include "trackers/predictors/duration/registry.hpp"
#include "trackers/predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

constexpr Duration min_interval = 10ms;  // the kernel counts CPU time no finer
constexpr Duration max_interval = 1min;
constexpr double min_level = 0.5;
constexpr double max_level = 0.99;

}  // namespace

bool SignalSettings::matches(const std::string& name_or_id) const {
  return fnmatch(pattern.c_str(), name_or_id.c_str(), 0) == 0;
}

Duration parse_interval(std::string_view text) {
  const Duration interval = parse_duration(text);
  if (interval < min_interval || interval > max_interval) {
    throw Error("{} is out of range; choose an interval from {} to {}", quote(text),
                format_duration(min_interval), format_duration(max_interval));
  }
  return interval;
}

double checked_level(double level) {
  if (!(level >= min_level && level <= max_level)) {
    throw Error("{} is out of range; choose a level from {} to {}, such as 0.9 for 90%", level,
                min_level, max_level);
  }
  return level;
}

std::string checked_tracker(std::string_view spec) {
  (void)trackers().make(spec);
  return std::string(trim(spec));
}

std::string checked_predictor(std::string_view spec) {
  (void)online_predictors().make(spec, std::array<std::size_t, 1>{1});
  return std::string(trim(spec));
}

std::string checked_batch_predictor(std::string_view spec) {
  (void)batch_predictors().make(spec);
  return std::string(trim(spec));
}

std::string checked_duration_predictor(std::string_view spec) {
  (void)duration_predictors().make(spec);
  return std::string(trim(spec));
}

}  // namespace foreload
