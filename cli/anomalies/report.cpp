#include "cli/anomalies/report.hpp"

#include <fmt/core.h>

#include "cli/report/amounts.hpp"
#include "cli/report/records.hpp"

namespace foreload {
namespace {

using ReviewEntry = IncidentReview::Entry;

std::string length_of(const Incident& incident) {
  return rough_span(incident.end - incident.start) + (incident.is_open ? ", still open" : "");
}

std::string peers_of(const ReviewEntry& entry) {
  return entry.peers > 0 ? fmt::format("{} of {}", entry.unusual_peers, entry.peers) : "-";
}

ReportTable incident_table(const IncidentReview& review, std::size_t max_rows) {
  const auto entries = review.entries().first(std::min(max_rows, review.entries().size()));
  ReportTable table{"Incidents, the most unusual first",
                    {{"series", "began", "lasted", "value", "expected", "score"}}};
  const bool has_peers =
      std::ranges::any_of(entries, [](const ReviewEntry& entry) { return entry.peers > 0; });
  if (has_peers) table.rows.front().emplace_back("peers too");
  for (const ReviewEntry& entry : entries) {
    const Incident& incident = entry.incident;
    table.rows.push_back({entry.name.title, review.zone().text(incident.start), length_of(incident),
                          amount_of(incident.value, entry.unit),
                          amount_of(incident.expected, entry.unit), fixed(incident.score, 1)});
    table.figures.push_back({NAN, incident.start, incident.end - incident.start, incident.value,
                             incident.expected, incident.score});
    if (!has_peers) continue;
    table.rows.back().push_back(peers_of(entry));
    table.figures.back().push_back(entry.share_of_peers());
  }
  return table;
}

Chart incident_chart(const ReviewEntry& entry, const Zone& zone) {
  const Incident& incident = entry.incident;
  std::string caption =
      fmt::format("It was {} where {} was expected.", amount_of(incident.value, entry.unit),
                  amount_of(incident.expected, entry.unit));
  if (entry.peers > 0)
    caption += entry.unusual_peers == 0
                   ? " No other host of its group did the same."
                   : fmt::format(" Of its peers, {} did the same.", peers_of(entry));
  return {.title = entry.name.title,
          .label = fmt::format("score {}", fixed(incident.score, 1)),
          .note = fmt::format("from {}, for {}", zone.text(incident.start), length_of(incident)),
          .rows = entry.rows,
          .caption = std::move(caption),
          .unit = entry.unit,
          .marked = {incident.start, incident.end}};
}

}  // namespace

void write_records(const IncidentReview& review, bool as_json, const Output& output) {
  RecordWriter records("series,start,end,value,expected,score,peers", as_json, output);
  for (const ReviewEntry& entry : review.entries()) {
    const Incident& incident = entry.incident;
    records.row({entry.name.series, incident.start, incident.is_open ? NAN : incident.end,
                 incident.value, incident.expected, incident.score, entry.share_of_peers()});
  }
  records.finish();
}

std::string summary_of(const IncidentReview& review) {
  const std::string scope = fmt::format(
      "in {}{}", counted(review.series_judged(), "series"),
      std::isfinite(review.since())
          ? fmt::format(" since {} {}", review.zone().text(review.since()), review.zone().name())
          : "");
  if (review.entries().empty()) return fmt::format("Nothing was unusual {}.", scope);
  const auto open = std::ranges::count_if(
      review.entries(), [](const ReviewEntry& entry) { return entry.incident.is_open; });
  return fmt::format("{} {}; {} still open.", counted(review.entries().size(), "incident"), scope,
                     open == 0 ? "none is" : fmt::format("{} {}", open, open == 1 ? "is" : "are"));
}

std::string incidents_text(const IncidentReview& review, std::size_t width) {
  constexpr std::size_t max_rows = 20;
  if (review.entries().empty()) return summary_of(review) + '\n';
  ReportTable table = incident_table(review, max_rows);
  table.narrow(width, {5});
  return fmt::format("{}\n{}{}\n", table.text(), summary_of(review),
                     review.entries().size() > max_rows ? " The CSV has them all." : "");
}

std::string incidents_html(const IncidentReview& review, std::string_view source,
                           std::vector<std::string> left_out) {
  Report report{
      .title = "anomalies",
      .scope = std::string(source),
      .verdict = summary_of(review),
      .key =
          "Value and expected are at the most unusual moment. Score: 1 at the edge of the usual "
          "band, and 2 twice as far out.\n"
          "Peers too: how many of the group's other hosts were unusual in the same way then.",
      .closing = {{"Left out", std::move(left_out)}}};
  if (!review.entries().empty()) report.tables.push_back(incident_table(review, SIZE_MAX));
  return report.html({.title = "Each incident over its usual band",
                      .count = review.entries().size(),
                      .draw =
                          [&](std::size_t index) {
                            return incident_chart(review.entries()[index], review.zone());
                          },
                      .line = "measured",
                      .forecast = "expected"},
                     review.zone());
}

}  // namespace foreload
