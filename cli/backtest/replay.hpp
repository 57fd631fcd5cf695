#pragma once

#include <string>

#include "cli/reader/input.hpp"
#include "cli/report/csv_writer.hpp"

namespace foreload {

struct ReplayOptions {
  std::string tracker;
  std::string predictor;
  Horizon horizon;
  double level;
};

/// Runs the agent's models over one series. Writes a row for each sample, with the forecast that
/// was made then: `timestamp,value,trend,forecast,lower,upper`. Throws Error.
void replay(Input& input, const ReplayOptions& options, const Output& output);

}  // namespace foreload
