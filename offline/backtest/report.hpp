#pragma once

#include <string>
#include <vector>

#include "offline/backtest/backtest.hpp"
#include "offline/report_table.hpp"

namespace foreload {

/// What the text and the page both say.
struct BacktestSummary {
  std::string scope;
  std::vector<ReportTable> tables;
  std::string key;  ///< what the columns mean
  std::string verdict;
  std::string config;  ///< TOML
};

BacktestSummary summarise(const Backtest& test);

std::string render_text(const Backtest& test);
std::string render_json(const Backtest& test);

/// One page with charts, which loads nothing else.
std::string render_html(const Backtest& test);

}  // namespace foreload
