#include "cli/plan/report.hpp"

#include <numeric>

#include "cli/report/report.hpp"
#include "core/text/strings.hpp"
#include "trackers/predictors/batch/curve.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

/// A table has every series with at least this chance, and others up to so many rows.
constexpr double notable_chance = 0.05;
constexpr std::size_t min_rows = 20;

/// A chart has about so many steps to come, and twice as many past ones.
constexpr double steps_drawn = 720;

struct PlanColumn {
  enum Index : std::uint8_t { series, left, date, earliest, chance, value, limit, room };
};

/// In its two largest units, such as `2d3h`.
std::string rough_span(double seconds) {
  const double unit = seconds >= 86400 ? 3600 : seconds >= 3600 ? 60 : 1;
  const double whole = std::round(seconds / unit) * unit;
  const auto days = static_cast<long>(whole / 86400);
  if (days == 0) return format_step(Seconds(whole));
  const auto hours = static_cast<long>(whole / 3600) % 24;
  return hours == 0 ? fmt::format("{}d", days) : fmt::format("{}d{}h", days, hours);
}

std::string amount_of(double number, Dimension dimension) {
  if (!std::isfinite(number)) return "-";
  if (dimension == Dimension::percent) return rounded(number) + '%';
  if (dimension == Dimension::time) return rounded(number) + " s";
  const bool is_bytes = dimension == Dimension::bytes;
  const double base = is_bytes ? 1024 : 1000;
  constexpr std::array prefixes{"", "k", "M", "G", "T", "P"};
  constexpr std::array binary_prefixes{"", "Ki", "Mi", "Gi", "Ti", "Pi"};
  std::size_t power = 0;
  for (; std::abs(number) >= (power > 0 || is_bytes ? base : 1e4) && power + 1 < prefixes.size();
       ++power)
    number /= base;
  return std::string(trim(fmt::format("{} {}{}", rounded(number),
                                      (is_bytes ? binary_prefixes : prefixes).at(power),
                                      is_bytes                       ? "B"
                                      : dimension == Dimension::bits ? "bit"
                                                                     : "")));
}

std::string title_of(const FiniteResource& resource) {
  return resource.title.empty() ? resource.trace.name() : resource.title;
}

std::vector<std::string> cells_of(const Plan::Entry& entry, double now, const Zone& zone) {
  const PlanRow& row = entry.row;
  const Dimension dimension = entry.resource.trace.dimension;
  const auto wait = [](double seconds) {
    return !std::isfinite(seconds) ? "-" : seconds == 0 ? "now" : rough_span(seconds);
  };
  return {title_of(entry.resource),
          wait(row.seconds_left()),
          std::isfinite(row.seconds_left()) ? zone.text(now + row.seconds_left()) : "-",
          wait(row.earliest_seconds()),
          row.chance ? percent(*row.chance) : "too new",
          amount_of(row.value, dimension),
          amount_of(row.capacity, dimension),
          row.shortfall > 0 && row.chance ? amount_of(row.shortfall, dimension) : "-"};
}

ReportTable table_of(const Plan& plan, const Zone& zone) {
  ReportTable table{
      "What runs out first",
      {{"series", "runs out in", "on", "earliest", "chance", "now", "limit", "add to last"}}};
  for (const Plan::Entry& entry : plan.entries) {
    if (table.rows.size() <= min_rows || entry.row.chance >= notable_chance)
      table.rows.push_back(cells_of(entry, plan.timeline.now, zone));
  }
  return table;
}

/// What the table says, and what it leaves out.
std::string summary_of(const Plan& plan, const ReportTable& table) {
  const auto count = [&](auto holds) {
    return std::ranges::count_if(plan.entries, holds, &Plan::Entry::row);
  };
  std::string text =
      fmt::format("Likely to run out within {2}: {0} of {1}.",
                  count([](const PlanRow& row) { return std::isfinite(row.seconds_left()); }),
                  counted(plan.entries.size(), "series"), plan.options.horizon.in_words());
  if (const auto too_new = count([](const PlanRow& row) { return !row.chance; }); too_new > 0)
    text += fmt::format(" {} with too little history to look so far.", too_new);
  if (const std::size_t hidden = plan.entries.size() + 1 - table.rows.size(); hidden > 0)
    text += fmt::format(" {} not shown; the CSV has them all.", hidden);
  return text;
}

/// Drops the columns that matter least, and then cuts the middle out of long names.
void narrow(ReportTable& table, std::size_t width) {
  using enum PlanColumn::Index;
  constexpr std::size_t min_name_width = 24;
  const auto room_for_names = [&] {
    const std::vector<std::size_t> widths = table.widths();
    const std::size_t others = std::accumulate(widths.begin() + 1, widths.end(), 2 * widths.size());
    return width > others ? width - others : 0;
  };
  std::vector<std::size_t> dropped;
  for (const std::size_t column : {room, earliest, limit, date, value}) {
    if (room_for_names() >= std::min(min_name_width, table.widths().front())) break;
    const auto gone_before =
        std::ranges::count_if(dropped, [&](auto each) { return each < column; });
    for (auto& row : table.rows)
      row.erase(row.begin() + static_cast<std::ptrdiff_t>(column) - gone_before);
    dropped.push_back(column);
  }
  const std::size_t name_width = std::max<std::size_t>(room_for_names(), 12);
  for (auto& row : table.rows) row.front() = shortened(row.front(), name_width);
}

Chart chart_of(const Plan& plan, const Plan::Entry& entry) {
  using enum PlanColumn::Index;
  const FiniteResource& resource = entry.resource;
  const Seconds length =
      static_cast<double>(plan.options.horizon.steps(plan.timeline.step)) * plan.timeline.step;
  Timeline timeline = plan.timeline;
  timeline.step *= std::ceil(length / timeline.step / steps_drawn);
  const ForecastRequest request = timeline.request_from_now(
      static_cast<std::size_t>(std::ceil(length / timeline.step)), plan.options.level);
  const Means past = timeline.extremes(resource.trace, resource.limit);
  const Curve curve = forecast_curves(plan.options.predictor, {&past, 1}, request).front();

  const std::vector<std::string> cells = cells_of(entry, timeline.now, Zone("UTC"));
  Chart chart{.title = cells[series],
              .label = fmt::format("{} of {}", cells[value], cells[limit]),
              .note = entry.row.seconds_left() == 0             ? "has run out"
                      : std::isfinite(entry.row.seconds_left()) ? "runs out in " + cells[left]
                      : entry.row.chance                        ? "chance " + cells[chance]
                                                                : "too little history",
              .limit = resource.limit.value,
              .in_bytes = resource.trace.dimension == Dimension::bytes};
  if (cells[room] != "-")
    chart.caption =
        fmt::format("To last {}, it needs {} more. ", plan.options.horizon.in_words(), cells[room]);
  const std::string basis = batch_predictors().make(plan.options.predictor)->basis(past, request);
  if (!basis.empty()) chart.caption += fmt::format("The forecast is {}.", basis);

  const auto time_of = [&](std::ptrdiff_t step) {
    return timeline.now + static_cast<double>(step + 1) * timeline.step.count();
  };
  for (std::ptrdiff_t age =
           std::min(std::ssize(past), 2 * std::max<std::ptrdiff_t>(std::ssize(curve), 50));
       age > 0; --age)
    chart.rows.push_back({.time = time_of(-age), .line = past.end()[-age]});
  const std::size_t supported =
      std::min(curve.size(), RunningOut::max_lead_per_history * past.size());
  for (std::ptrdiff_t step = 0;
       const auto& [middle, lower, upper] : std::span(curve).first(supported))
    chart.rows.push_back({time_of(step++), NAN, NAN, middle, lower, upper});
  return chart;
}

}  // namespace

void write_csv(const Plan& plan, const Output& output) {
  CsvWriter csv("series,value,capacity,seconds_left,earliest_seconds,latest_seconds,chance",
                output);
  const auto finite = [](double seconds) { return std::isfinite(seconds) ? seconds : NAN; };
  for (const PlanRow& row : plan.rows()) {
    csv.text(row.series)
        .row({row.value, row.capacity, finite(row.seconds_left()), finite(row.earliest_seconds()),
              finite(row.latest_seconds()), row.chance});
  }
  csv.flush();
}

std::string plan_table(const Plan& plan, std::size_t width) {
  ReportTable table = table_of(plan, *plan.timeline.zone);
  narrow(table, width);
  return fmt::format("{}\n{}\n", table.text(), summary_of(plan, table));
}

std::string plan_html(const Plan& plan) {
  const Zone utc("UTC");
  const ReportTable table = table_of(plan, utc);
  const Report report{
      .title = "plan",
      .scope = fmt::format("{}, until {}", plan.entries.front().resource.trace.file,
                           utc.text(plan.timeline.now)),
      .verdict = summary_of(plan, table),
      .tables = {table},
      .key = fmt::format("It is as likely as not to have run out by the time given. Earliest: a "
                         "{0} chance of being sooner.\n"
                         "Chance: of running out within {1}. Add to last: the room that would cut "
                         "that chance to {2}.",
                         percent((1 - plan.options.level) / 2), plan.options.horizon.in_words(),
                         percent(1 - PeakForecast::chance_of_lasting))};
  return report.html(
      {.title = "The most urgent first",
       .count = plan.entries.size(),
       .draw = [&](std::size_t index) { return chart_of(plan, plan.entries[index]); },
       .line = "each step's worst"});
}

}  // namespace foreload
