#include <fmt/core.h>

#include "cli/analysis/group.hpp"
#include "cli/report/json_output.hpp"
#include "cli/report/report.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_rows = 100;

constexpr std::string_view key =
    "ADF, KPSS  p of a unit root, and of a steady level; under 0.05 rules it out\n"
    "lead       how many steps it runs ahead of the series most like it, at the peak of their\n"
    "           cross-correlation\n"
    "EG         p that those two drift apart, by Engle and Granger\n"
    "distance   median time-warped distance from the others, in standard deviations\n";

}  // namespace

std::string GroupAnalysis::text() const {
  ReportTable table{
      members_.size() > max_rows ? fmt::format("The first {}; --json has all", max_rows)
                                 : "Each series; --column says more of one",
      {{"series", "median", "ADF", "KPSS", "most like", "lead", "correlation", "EG", "distance"}}};
  std::string odd;
  for (const Member& each : members_) {
    if (!each.oddity.empty()) odd += fmt::format("\n  {}: {}", each.name, each.oddity);
    if (table.rows.size() > max_rows) continue;
    table.rows.push_back({each.name, rounded(each.level), fixed(each.dickey_fuller.p, 2),
                          fixed(each.kpss.p, 2), members_[each.partner].name,
                          std::to_string(each.alignment.lead), fixed(each.alignment.correlation, 2),
                          fixed(each.engle_granger.p, 2), fixed(each.distance, 2)});
  }
  return Report{
      .title = "analyze",
      .scope = fmt::format("{}, {} of {}", counted(members_.size(), "series"),
                           counted(steps_, "step"), format_step(step_)),
      .verdict = odd.empty() ? "No series stands out from the group." : "Unlike their group:" + odd,
      .tables = {table},
      .key = std::string(key)}
      .text();
}

std::string GroupAnalysis::json() const {
  JsonOutput json{
      {"step_seconds", step_.count()}, {"steps", steps_}, {"unlike_group", JsonOutput::array()}};
  for (const Member& each : members_) {
    if (!each.oddity.empty()) json["unlike_group"].push_back(each.name);
    json["members"].push_back(
        {{"series", each.name},
         {"median", each.level},
         {"adf", json_of(each.dickey_fuller)},
         {"kpss", json_of(each.kpss)},
         {"most_like", members_[each.partner].name},
         {"lead_steps", each.alignment.lead},
         {"cross_correlation", each.alignment.correlation},
         {"engle_granger", json_of(each.engle_granger)},
         {"distance", each.distance},
         {"oddity", each.oddity.empty() ? JsonOutput() : JsonOutput(each.oddity)}});
  }
  return printed(json);
}

}  // namespace foreload
