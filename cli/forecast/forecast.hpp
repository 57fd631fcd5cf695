#pragma once

#include "cli/forecast/grid.hpp"
#include "cli/report/csv_writer.hpp"
#include "core/text/zone.hpp"
#include "trackers/predictors/batch/ranking.hpp"

namespace foreload {

struct ForecastOptions {
  std::string predictor = "auto";
  Horizon horizon;
  double level = 0.9;
};

/// Every series of a grid, forecast.
class GridForecast {
 public:
  /// Throws Error.
  GridForecast(Grid grid, ForecastOptions options);

  /// `timestamp,series,forecast,lower,upper`, a series at a time.
  void write_csv(const Output& output) const;

  /// With a note for each series, or else with its peak.
  [[nodiscard]] std::string html(std::span<const std::string> notes = {}) const;

  [[nodiscard]] const ForecastOptions& options() const { return options_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// Each series as one, except those that have fallen silent. They refer to this.
  [[nodiscard]] std::vector<Provider> providers(const Log& log) const;

  /// Names the series whose bounds mean little.
  void warn_of_thin_history(const Log& log) const;

 private:
  Grid grid_;
  ForecastOptions options_;
  std::vector<Curve> curves_;
};

/// `rank,series,forecast,lower,upper,verdict`.
void write_csv(std::span<const Rank> ranks, const Output& output);

}  // namespace foreload
