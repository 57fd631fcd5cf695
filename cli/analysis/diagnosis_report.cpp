#include "cli/analysis/diagnosis_report.hpp"

#include <fmt/core.h>

#include "cli/report/json_output.hpp"
#include "cli/report/table.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_listed = 5;
constexpr double significance = 0.05;

Seconds length_of(std::size_t steps, const Diagnosis& diagnosis) {
  return static_cast<double>(steps) * diagnosis.grid.step;
}

/// Times from before 1973 are seconds since the start of a trace.
std::string time_text(std::size_t step, const Diagnosis& diagnosis, const Zone& zone) {
  const double time = diagnosis.grid.time_of(step);
  return time >= 1e8 ? zone.text(time) : fmt::format("{:g}s", time);
}

std::string describe_season(const Diagnosis& diagnosis) {
  if (!diagnosis.season) return "none found.";
  const auto [length, strength] = *diagnosis.season;
  const std::string_view word = strength < 0.4 ? "weak" : strength < 0.7 ? "moderate" : "strong";
  return fmt::format("{}, {} (R² {:.2f}).", format_step(length_of(length, diagnosis)), word,
                     strength);
}

std::string listed(std::string_view noun, const auto& events, auto say) {
  if (events.empty()) return "none.";
  std::string text = counted(events.size(), noun) +
                     (events.size() > max_listed ? fmt::format("; the last {}:", max_listed) : ":");
  for (const auto& event : std::span(events).last(std::min(events.size(), max_listed)))
    text += "\n        " + say(event);
  return text;
}

}  // namespace

std::string describe_events(const Diagnosis& diagnosis, const Zone& zone) {
  const auto shift = [&](const Events::Shift& each) {
    return fmt::format("at {}, from {} to {}", time_text(each.at, diagnosis, zone),
                       rounded(each.before), rounded(each.after));
  };
  const auto disruption = [&](const Events::Disruption& each) {
    return fmt::format("at {}, {} for {} where {} is usual",
                       time_text(each.when.begin, diagnosis, zone), rounded(each.level),
                       format_step(length_of(each.when.size(), diagnosis)), rounded(each.usual));
  };
  return fmt::format("Season: {}\nShifts: {}\nUpsets: {}\n", describe_season(diagnosis),
                     listed("lasting shift", diagnosis.anomalies.shifts, shift),
                     listed("passing disruption", diagnosis.anomalies.disruptions, disruption));
}

std::string describe_tests(const Diagnosis& diagnosis) {
  ReportTable partial{"Partial autocorrelation: what each step adds to the ones after it",
                      {{"steps earlier"}, {"samples"}}};
  for (const double each : diagnosis.partial_autocorrelation) {
    partial.rows[0].push_back(std::to_string(partial.rows[0].size()));
    partial.rows[1].push_back(fixed(each, 2));
  }

  ReportTable tests{fmt::format("Tests, on steps of {}", format_step(diagnosis.grid.step)),
                    {{"test", "statistic", "p", "reading"}}};
  const auto add = [&](const char* name, TestResult test, const char* if_rejected,
                       const char* if_not) {
    if (std::isnan(test.p)) return;
    tests.rows.push_back({name, rounded(test.statistic), fixed(test.p, 2),
                          test.p < significance ? if_rejected : if_not});
  };
  add("Phillips-Perron", diagnosis.phillips_perron, "returns to a line", "may wander");
  add("Dickey-Fuller", diagnosis.dickey_fuller, "returns to a line", "may wander");
  add("KPSS", diagnosis.kpss, "its level moves", "its level may be steady");
  add("Bartlett", diagnosis.bartlett, "not white noise", "may be white noise");
  return (partial.rows[0].size() > 1 ? '\n' + partial.text() : "") +
         (tests.rows.size() > 1 ? '\n' + tests.text() : "");
}

void add_to(JsonOutput& json, const Diagnosis& diagnosis) {
  const Grid& grid = diagnosis.grid;
  json["test_step_seconds"] = grid.step.count();
  json["pacf"] = diagnosis.partial_autocorrelation;
  json["season"] =
      diagnosis.season
          ? JsonOutput{{"seconds", length_of(diagnosis.season->length, diagnosis).count()},
                       {"strength", diagnosis.season->strength}}
          : JsonOutput();
  json["tests"] = {{"phillips_perron", json_of(diagnosis.phillips_perron)},
                   {"adf", json_of(diagnosis.dickey_fuller)},
                   {"kpss", json_of(diagnosis.kpss)},
                   {"bartlett", json_of(diagnosis.bartlett)}};
  json["shifts"] = JsonOutput::array();
  json["disruptions"] = JsonOutput::array();
  for (const auto& [at, before, after] : diagnosis.anomalies.shifts)
    json["shifts"].push_back(
        {{"timestamp", grid.time_of(at)}, {"before", before}, {"after", after}});
  for (const auto& [when, usual, level] : diagnosis.anomalies.disruptions) {
    json["disruptions"].push_back({{"timestamp", grid.time_of(when.begin)},
                                   {"seconds", length_of(when.size(), diagnosis).count()},
                                   {"usual", usual},
                                   {"level", level}});
  }
}

}  // namespace foreload
