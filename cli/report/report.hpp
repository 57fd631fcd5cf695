#pragma once

#include <cmath>
#include <functional>

#include "cli/report/table.hpp"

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
  std::vector<Row> rows{};  ///< oldest first; a long series is thinned
  std::string caption{};
  double limit = NAN;  ///< drawn as a line across it
  bool in_bytes = false;
};

/// Only the first few dozen are drawn.
struct Charts {
  std::string title;
  std::size_t count = 0;
  std::function<Chart(std::size_t index)> draw;
  // What the faint and the strong line are called; empty if there is none.
  std::string samples{};
  std::string line{};
};

/// What a command has found, for people to read. What is empty is left out.
struct Report {
  std::string title;  ///< the command
  std::string scope;
  std::string verdict{};
  std::string config{};  ///< TOML
  std::vector<ReportTable> tables{};
  std::string key{};  ///< what the columns mean

  [[nodiscard]] std::string text() const;

  /// One page, which loads nothing else.
  [[nodiscard]] std::string html(const Charts& charts) const;
};

}  // namespace foreload
