#include "cli/forecast/time_to_limit.hpp"

#include <fmt/core.h>

#include "cli/report/table.hpp"
#include "trackers/capacity/peak_history.hpp"

namespace foreload {

PlanRow plan_row(const Trace& trace, const Timeline& timeline, Limit limit,
                 const ForecastOptions& options, std::optional<SignalKind> kind) {
  const PeakHistory history = PeakHistory::of(
      trace.samples, timeline, {kind ? *kind : trace.kind().value_or(SignalKind::level), limit});
  return {history.time_to(limit, options), trace.name(), history.present, timeline.now};
}

std::string in_words(const PlanRow& row, std::string_view limit_text, const Horizon& horizon,
                     const Zone& zone) {
  if (row.is_reached()) return fmt::format("has reached {} already", limit_text);
  if (!row.chance) {
    return fmt::format(
        "is not expected to reach {} within {}; its history is too short to look further",
        limit_text, format_step(row.reach));
  }
  const auto wait_for = [&](double time) {
    const Seconds wait(time - row.now);
    return format_step(wait > std::chrono::hours(1) ? std::chrono::round<std::chrono::minutes>(wait)
                                                    : wait);
  };
  if (std::isfinite(row.likely)) {
    return fmt::format("reaches {} at {}, in {} (earliest {}, latest {}; chance {})", limit_text,
                       zone.text(row.likely), wait_for(row.likely), wait_for(row.earliest),
                       std::isfinite(row.latest) ? wait_for(row.latest) : "unknown",
                       percent(*row.chance));
  }
  return fmt::format(
      "does not reach {} within {} ({}chance {})", limit_text, horizon.in_words(),
      std::isfinite(row.earliest) ? fmt::format("earliest {}; ", wait_for(row.earliest)) : "",
      percent(*row.chance));
}

}  // namespace foreload
