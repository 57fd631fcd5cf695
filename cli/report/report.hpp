#pragma once

#include <cmath>
#include <functional>

#include "cli/reader/series_unit.hpp"
#include "cli/report/table.hpp"
#include "core/text/zone.hpp"

namespace foreload {

struct Chart {
  struct Row {
    double time = 0;
    double sample = NAN;
    double line = NAN;
    double forecast = NAN;
    double lower = NAN;
    double upper = NAN;
  };

  std::string title;
  std::string label;
  std::string note;
  std::vector<Row> rows{};  ///< oldest first; a long series is thinned, and keeps its peaks
  std::string caption{};
  double limit = NAN;  ///< drawn as a line across it
  SeriesUnit unit{};
  /// What `time` counts if it is no time. Samples are then drawn as points.
  std::string across{};
  std::pair<double, double> marked{NAN, NAN};  ///< a span of time that is shaded
};

struct Charts {
  static constexpr std::size_t max_drawn = 40;

  std::string title;
  std::size_t count = 0;
  std::function<Chart(std::size_t index)> draw;
  // What the faint and the strong line are called; empty if there is none.
  std::string samples{};
  std::string line{};
  std::string forecast = "forecast";
};

/// Sentences under a heading.
struct ReportList {
  std::string title;
  std::vector<std::string> lines;
};

/// What a command has found, for people to read. What is empty is left out.
struct Report {
  std::string title;  ///< the command
  std::string scope;
  std::string verdict{};
  std::string config{};  ///< TOML
  std::vector<ReportTable> tables{};
  std::string key{};                  ///< what the columns mean
  std::vector<ReportList> opening{};  ///< before the tables
  std::vector<ReportList> closing{};  ///< after the charts

  [[nodiscard]] std::string text() const;

  /// One page, which loads nothing else. Its charts have the clock of this zone.
  [[nodiscard]] std::string html(const Charts& charts, const Zone& zone = Zone("UTC")) const;
};

}  // namespace foreload
