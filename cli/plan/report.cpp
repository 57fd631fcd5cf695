#include "cli/plan/report.hpp"

#include <fmt/core.h>

#include "cli/report/amounts.hpp"
#include "cli/report/records.hpp"
#include "cli/resources/peak_chart.hpp"

namespace foreload {
namespace {

/// A terminal gets every series with at least this chance, and others up to so many rows.
constexpr double notable_chance = 0.05;
constexpr std::size_t min_rows = 20;

struct PlanColumn {
  enum Index : std::uint8_t { series, left, date, earliest, chance, value, limit, room };
};

std::string date_of(const PlanRow& row, const Zone& zone) {
  return std::isfinite(row.seconds_left()) ? zone.text(row.now + row.seconds_left()) : "";
}

double hours_at_limit(const Plan::Entry& entry) {
  return std::round(100 * (entry.time_at_limit / std::chrono::hours(1))) / 100;
}

std::vector<std::string> cells_of(const Plan::Entry& entry, const Zone& zone) {
  const PlanRow& row = entry.row;
  const auto wait = [](double seconds) {
    return !std::isfinite(seconds) ? "-" : seconds == 0 ? "now" : rough_span(seconds);
  };
  return {entry.name.title,
          wait(row.seconds_left()),
          std::isfinite(row.seconds_left()) ? date_of(row, zone) : "-",
          wait(row.earliest_seconds()),
          row.chance ? percent(*row.chance) : "too new",
          amount_of(row.value, entry.unit),
          amount_of(row.capacity, entry.unit),
          entry.add > 0 ? amount_of(entry.add, entry.unit) : "-"};
}

/// The ranking, and then the routine loads if there are any.
std::vector<ReportTable> tables_of(const Plan& plan, const Zone& zone, bool in_full) {
  ReportTable ranking{
      "What runs out first",
      {{"series", "runs out in", "on", "earliest", "chance", "now", "limit", "add to last"}}};
  ReportTable routine{"At its limit on a schedule, and not getting worse",
                      {{"series", "hours a week", "peak", "limit", "chance at other times"}}};
  for (const Plan::Entry& entry : plan.entries) {
    const PlanRow& row = entry.row;
    if (!entry.is_routine) {
      if (in_full || ranking.rows.size() <= min_rows || row.chance >= notable_chance)
        ranking.rows.push_back(cells_of(entry, zone));
      if (in_full) {
        ranking.figures.push_back({row.seconds_left(), row.seconds_left(), row.earliest_seconds(),
                                   row.chance.value_or(NAN), row.value * entry.unit.size,
                                   row.capacity * entry.unit.size,
                                   entry.add > 0 ? entry.add * entry.unit.size : NAN});
      }
    } else if (in_full || routine.rows.size() <= min_rows) {
      routine.rows.push_back(
          {entry.name.title, fixed(hours_at_limit(entry), 1), amount_of(entry.peak, entry.unit),
           amount_of(row.capacity, entry.unit), percent(row.chance.value_or(NAN))});
    }
  }
  std::vector tables{std::move(ranking), std::move(routine)};
  std::erase_if(tables, [](const ReportTable& table) { return table.rows.size() == 1; });
  return tables;
}

std::string summary_of(const Plan& plan) {
  const auto count = [&](auto holds) {
    return std::ranges::count_if(plan.entries, holds, &Plan::Entry::row);
  };
  std::string text =
      fmt::format("Likely to run out within {2}: {0} of {1}.",
                  count([](const PlanRow& row) { return std::isfinite(row.seconds_left()); }),
                  counted(plan.entries.size(), "series"), plan.options.horizon.in_words());
  if (const auto too_new = count([](const PlanRow& row) { return !row.chance; }); too_new > 0)
    text += fmt::format(" {} with too little history to look so far.", too_new);
  return text;
}

Chart chart_of(const Plan& plan, const Plan::Drawn& drawn, const Zone& zone) {
  using enum PlanColumn::Index;
  const auto& [entry, resource] = drawn;
  const std::optional<PeakHistory> rest = without_routine(resource);
  Chart chart = peak_chart(resource, rest ? *rest : resource.history, plan.options);
  const std::vector<std::string> cells = cells_of(entry, zone);
  chart.label = fmt::format("{} of {}", cells[value], cells[limit]);
  chart.note = entry.row.seconds_left() == 0             ? "has run out"
               : std::isfinite(entry.row.seconds_left()) ? "runs out in " + cells[left]
               : entry.row.chance                        ? "chance " + cells[chance]
                                                         : "too little history";
  if (cells[room] != "-")
    chart.caption =
        fmt::format("To last {}, it needs {} more. ", plan.options.horizon.in_words(), cells[room]);
  if (rest)
    chart.caption += "It reaches its limit on a schedule, and the forecast leaves those times out.";
  return chart;
}

}  // namespace

void write_records(const Plan& plan, const Zone& zone, bool as_json, const Output& output) {
  RecordWriter records(
      "series,value,capacity,seconds_left,earliest_seconds,latest_seconds,chance,host,resource,on,"
      "peak,add,hours_at_limit",
      as_json, output);
  for (const Plan::Entry& entry : plan.entries) {
    const PlanRow& row = entry.row;
    records.row({entry.name.series, row.value, row.capacity, row.seconds_left(),
                 row.earliest_seconds(), row.latest_seconds(), row.chance.value_or(NAN),
                 entry.name.host, entry.name.resource, date_of(row, zone), entry.peak, entry.add,
                 hours_at_limit(entry)});
  }
  records.finish();
}

std::string plan_text(const Plan& plan, const Zone& zone, std::size_t width) {
  using enum PlanColumn::Index;
  std::string text;
  std::size_t hidden = plan.entries.size();
  for (ReportTable& table : tables_of(plan, zone, false)) {
    hidden -= table.rows.size() - 1;
    if (table.rows.front().size() > room) {
      table.narrow(width, {room, earliest, limit, date, value});
    } else {
      table.narrow(width, {4, 3});
    }
    text += table.text() + '\n';
  }
  text += summary_of(plan);
  if (hidden > 0) text += fmt::format(" {} not shown; the CSV has them all.", hidden);
  for (const std::string& sentence : plan.left_out) text += '\n' + sentence;
  return text + '\n';
}

std::string plan_html(const Plan& plan, const Zone& zone) {
  const Report report{
      .title = "plan",
      .scope = fmt::format("{}, until {}", plan.source, zone.text(plan.entries.front().row.now)),
      .verdict = summary_of(plan),
      .tables = tables_of(plan, zone, true),
      .key = fmt::format("It is as likely as not to have run out by the time given. Earliest: a "
                         "{0} chance of being sooner.\n"
                         "Chance: of running out within {1}. Add to last: the room that would cut "
                         "that chance to {2}.",
                         percent((1 - plan.options.level) / 2), plan.options.horizon.in_words(),
                         percent(1 - RunningOut::chance_of_lasting)),
      .closing = {{"Left out", plan.left_out}}};
  return report.html(
      peak_charts("The most urgent first", plan.entries.size(),
                  [&](std::size_t index) { return chart_of(plan, plan.drawn[index], zone); }),
      zone);
}

}  // namespace foreload
