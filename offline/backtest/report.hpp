#pragma once

#include <string>
#include <vector>

#include "offline/backtest/backtest.hpp"
#include "offline/report.hpp"

namespace foreload {

/// What the text and the page both say. It has no charts.
Report summarise(const Backtest& test);

std::string render_text(const Backtest& test);
std::string render_json(const Backtest& test);

/// One page with charts, which loads nothing else.
std::string render_html(const Backtest& test);

}  // namespace foreload
