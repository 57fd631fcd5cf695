#include "cli/size/report.hpp"

#include <fmt/format.h>

#include "cli/report/amounts.hpp"
#include "cli/report/records.hpp"
#include "cli/resources/peak_chart.hpp"

namespace foreload {
namespace {

/// A terminal gets at most so many rows, and so many sentences of a kind.
constexpr std::size_t max_rows_shown = 60;
constexpr std::size_t max_sentences = 20;

/// A resource other than the CPU is drawn if it needs at least this share of its capacity.
constexpr double worth_drawing = 0.3;

struct SizeColumn {
  enum Index : std::uint8_t {
    series,
    hosts,
    capacity,
    peak,
    forecast_peak,
    needed,
    hosts_needed,
    headroom
  };
};

/// A series that the user gave has a capacity, but no hosts.
double if_found(const SizeReview::Group& group, double figure) {
  return group.is_found ? figure : NAN;
}

double urgency_of(const Sizing& sizing) {
  const double share = sizing.needed / sizing.hosts.capacity();
  return std::isnan(share) ? 0 : share;
}

/// Tiers stay together. Hosts and other series come the fullest first.
std::vector<std::pair<const SizeReview::Group*, const Sizing*>> in_order(const SizeReview& review) {
  std::vector<std::pair<const SizeReview::Group*, const Sizing*>> rows;
  for (const SizeReview::Group& group : review.groups) {
    for (const Sizing& sizing : group.resources) rows.emplace_back(&group, &sizing);
  }
  if (!review.has_tiers)
    std::ranges::stable_sort(rows, std::greater(),
                             [](const auto& row) { return urgency_of(*row.second); });
  return rows;
}

ReportTable table_of(const SizeReview& review, std::size_t most) {
  ReportTable table{"Sizes",
                    {{"series", "hosts", "capacity", "last week's peak", "coming peak", "needed",
                      "hosts needed", "headroom"}}};
  for (const auto& [group, each] : in_order(review)) {
    if (table.rows.size() > most) break;
    const Sizing& sizing = *each;
    const std::vector<double>& figures = table.figures.emplace_back(std::vector{
        if_found(*group, static_cast<double>(sizing.hosts.count())), sizing.hosts.capacity(),
        sizing.peak, sizing.coming.median, sizing.needed, if_found(*group, sizing.hosts_needed),
        sizing.headroom_with(review.options.lose)});
    const auto amount = [&](std::size_t i) { return amount_of(figures[i], sizing.resource.unit); };
    table.rows.push_back({sizing.resource.name.title, fixed(figures[0], 0), amount(1), amount(2),
                          amount(3), amount(4), fixed(figures[5], 0),
                          fixed(figures[6], figures[6] < 10 ? 2 : 0)});
  }
  return table;
}

Chart forecast_chart(const Sizing& sizing, const SizeOptions& options) {
  const Resource& resource = sizing.resource;
  const auto amount = [&](double value) { return amount_of(value, resource.unit); };
  Chart chart = peak_chart(resource, resource.history, options.forecast);
  if (!std::isnan(sizing.hosts.capacity()))
    chart.label = fmt::format("has {}", amount(sizing.hosts.capacity()));
  chart.note = std::isnan(sizing.needed) ? "too little history" : "needs " + amount(sizing.needed);
  if (resource.limit) {
    const bool has_loss = resource.limit->value < sizing.target * sizing.hosts.capacity();
    chart.caption =
        fmt::format("The limit is {} of the capacity{}. ", percent(sizing.target),
                    has_loss ? fmt::format(", with {} lost", counted(options.lose, "host")) : "");
  }
  const bool is_scaled =
      sizing.requests ? sizing.requests->cost.per_request > 0 : resource.kind == SignalKind::load;
  if (is_scaled && options.traffic != 1)
    chart.caption += fmt::format("It is drawn at {:g} times the traffic. ", options.traffic);
  if (sizing.requests && sizing.requests->cost.change)
    chart.caption += "The past is drawn at today's cost of a request.";
  return chart;
}

Chart requests_chart(const Sizing& sizing, const Sizing::AgainstRequests& against) {
  const RequestCost& cost = against.cost;
  const auto amount = [&](double value) { return amount_of(value, sizing.resource.unit); };
  Chart chart{
      .title = sizing.resource.name.title,
      .label = "against requests",
      .note = fmt::format("they explain {}", percent(cost.explained)),
      .caption =
          cost.per_request > 0
              ? fmt::format("It takes {} when idle, and {} for each 1,000 requests a second.",
                            amount(std::max(0.0, cost.idle)), amount(1000 * cost.per_request))
              : "It does not follow requests, so it is not scaled with traffic.",
      .unit = sizing.resource.unit,
      .across = "requests a second"};
  for (const auto& [requests, use] : against.points)
    chart.rows.push_back({requests, use, cost.idle + cost.per_request * requests});
  return chart;
}

std::string summary_of(const SizeReview& review, const SizeFindings& findings) {
  if (std::ranges::none_of(review.groups, &SizeReview::Group::is_found)) return "";
  const auto found =
      static_cast<std::size_t>(std::ranges::count_if(review.groups, &SizeReview::Group::is_found));
  return fmt::format("Short of room within {}: {} of {}.",
                     review.options.forecast.horizon.in_words(), findings.to_add.size(),
                     counted(found, review.has_tiers ? "tier" : "host"));
}

}  // namespace

void write_records(const SizeReview& review, bool as_json, const Output& output) {
  RecordWriter records(
      "series,resource,hosts,capacity,peak,forecast_peak,needed,hosts_needed,headroom", as_json,
      output);
  for (const SizeReview::Group& group : review.groups) {
    for (const Sizing& sizing : group.resources) {
      records.row(
          {group.name, group.is_found ? std::string_view(sizing.resource.name.resource) : "",
           if_found(group, static_cast<double>(sizing.hosts.count())), sizing.hosts.capacity(),
           sizing.peak, sizing.coming.median, sizing.needed, if_found(group, sizing.hosts_needed),
           sizing.headroom_with(review.options.lose)});
    }
  }
  records.finish();
}

std::string size_text(const SizeReview& review, const SizeFindings& findings, std::size_t width) {
  using enum SizeColumn::Index;
  const auto paragraph = [](std::span<const std::string> sentences,
                            std::size_t most = max_sentences) {
    const auto shown = sentences.first(std::min(most, sentences.size()));
    const std::string rest =
        shown.size() < sentences.size()
            ? fmt::format("\n... and {} more, which --html lists.", sentences.size() - most)
            : "";
    return sentences.empty() ? "" : fmt::format("{}{}\n\n", fmt::join(shown, "\n"), rest);
  };
  ReportTable table = table_of(review, max_rows_shown);
  table.narrow(width, {forecast_peak, hosts, capacity, peak});
  const bool is_cut = table.rows.size() <= in_order(review).size();
  std::string text = paragraph(findings.verdicts, SIZE_MAX) + table.text() +
                     (is_cut ? "  The CSV has every row.\n\n" : "\n");
  for (const auto* sentences : {&findings.to_add, &findings.to_give_back, &findings.cautions,
                                &review.left_out, &findings.assumptions})
    text += paragraph(*sentences);
  text.pop_back();
  return text;
}

std::string size_html(const SizeReview& review, const SizeFindings& findings, const Zone& zone) {
  std::vector<std::function<Chart()>> charts;
  for (const auto& [group, each] : in_order(review)) {
    const Sizing& sizing = *each;
    if (group->is_found && sizing.resource.name.resource != "cpu" &&
        urgency_of(sizing) < worth_drawing)
      continue;
    charts.emplace_back([&] { return forecast_chart(sizing, review.options); });
    if (sizing.requests &&
        (sizing.requests->cost.per_request > 0 || sizing.resource.name.resource == "cpu"))
      charts.emplace_back([&] { return requests_chart(sizing, *sizing.requests); });
  }
  const double now = review.groups.front().resources.front().resource.history.timeline.now;
  const Report report{
      .title = "capacity review",
      .scope = fmt::format("{}, until {}", review.source, zone.text(now)),
      .verdict = summary_of(review, findings),
      .tables = {table_of(review, SIZE_MAX)},
      .key = fmt::format(
          "Coming peak: the likely highest use within {}. Needed: the capacity that keeps it "
          "within the target.\n"
          "Headroom: how many times last week's peak traffic the present hosts carry{}.",
          review.options.forecast.horizon.in_words(),
          review.options.lose > 0
              ? fmt::format(", with {} lost", counted(review.options.lose, "host"))
              : ""),
      .opening = {{"What to add", findings.to_add},
                  {"What to give back", findings.to_give_back},
                  {"Each tier", findings.verdicts},
                  {"Take care", findings.cautions}},
      .closing = {{"Assumptions", findings.assumptions}, {"Left out", review.left_out}}};
  return report.html(peak_charts("Past and coming peaks", charts.size(),
                                 [&](std::size_t index) { return charts[index](); }),
                     zone);
}

}  // namespace foreload
