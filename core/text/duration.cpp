#include "core/text/duration.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

struct DurationUnit {
  std::string_view name;
  Duration length;
};

constexpr std::array<DurationUnit, 6> units{
    {{"w", 168h}, {"d", 24h}, {"h", 1h}, {"m", 1min}, {"s", 1s}, {"ms", 1ms}}};
constexpr Duration max_duration = 24h * 3650;

}  // namespace

Duration parse_duration(std::string_view text) {
  double milliseconds = 0;
  std::string_view rest = trim(text);
  do {
    const auto count =
        to_number<double>(take_while(rest, [](char c) { return is_digit(c) || c == '.'; }));
    take_while(rest, is_space);
    if (rest == "M") throw Error("{} could be minutes or months; write it in m or d", quote(text));
    const std::string name = lowercase(take_while(rest, is_letter));
    const auto* const unit = std::ranges::find(units, name, &DurationUnit::name);
    if (!count || unit == units.end()) {
      throw Error("{} is not a duration; write one like 500ms, 30s, 2m or 1h30m", quote(text));
    }
    milliseconds += *count * static_cast<double>(unit->length.count());
    take_while(rest, is_space);
  } while (!rest.empty());
  if (milliseconds < 1 || milliseconds > static_cast<double>(max_duration.count())) {
    throw Error("{} is out of range; a duration is from 1ms to {}", quote(text),
                format_duration(max_duration));
  }
  return Duration(std::llround(milliseconds));
}

std::string format_duration(Duration duration) {
  std::string text;
  for (const auto& [name, length] : std::span(units).subspan(1)) {
    if (duration >= length) text += fmt::format("{}{}", duration / length, name);
    duration %= length;
  }
  return text.empty() ? "0s" : text;
}

std::string format_step(Seconds step) {
  if (const double months = step / mean_month; months >= 1 && months == std::floor(months))
    return fmt::format("{:g}mo", months);
  if (step < 1ms || step > max_duration) return fmt::format("{:g}s", step.count());
  return format_duration(std::chrono::round<Duration>(step));
}

std::string Horizon::in_words() const {
  if (steps_ == 0) return format_step(duration_);
  return steps_ == 1 ? "1 step" : fmt::format("{} steps", steps_);
}

Horizon Horizon::parse(std::string_view text) {
  const auto steps = to_number<double>(trim(text));
  std::string_view unit = trim(text);
  const auto count = to_number<int>(take_while(unit, is_digit));
  if (count && *count >= 1 && is_one_of(unit, {"mo", "y"})) {
    const Seconds length = *count * (is_one_of(unit, {"y"}) ? 12.0 : 1.0) * mean_month;
    if (length > max_duration + 72h)
      throw Error("{} is out of range; a horizon is up to 10y", quote(text));
    return {0, std::chrono::round<Duration>(length)};
  }
  if (!steps) return {0, parse_duration(text)};
  if (!(*steps >= 1 && *steps <= max_steps) || *steps != std::floor(*steps)) {
    throw Error("{} is out of range; a horizon is from 1 to {} whole steps, or a duration like 30s",
                quote(text), max_steps);
  }
  return {static_cast<std::size_t>(*steps), {}};
}

std::size_t Horizon::steps(Seconds step) const {
  if (steps_ > 0) return steps_;
  const double steps = std::max(1.0, std::round(duration_ / step));
  if (steps > max_steps) {
    throw Error("a horizon of {} is {:.0f} steps, and the limit is {}; choose a shorter one",
                format_duration(duration_), steps, max_steps);
  }
  return static_cast<std::size_t>(steps);
}

}  // namespace foreload
