#pragma once

#include "cli/forecast/grid.hpp"
#include "cli/report/csv_writer.hpp"
#include "core/text/zone.hpp"
#include "trackers/predictors/batch/ranking.hpp"

namespace foreload {

/// Every series of a grid, forecast.
class GridForecast {
 public:
  /// Throws Error.
  GridForecast(Grid grid, ForecastOptions options);

  /// `timestamp,series,forecast,lower,upper`, a series at a time.
  void write_csv(const Output& output) const;

  /// The highest of a series' coming steps, in words that read on from its name. It is
  /// well above the highest of their medians.
  [[nodiscard]] std::string peak_in_words(std::size_t series) const;

  /// What is said of a series that has been compared with a limit.
  struct LimitNote {
    std::string words;
    double limit = NAN;
  };

  /// There is a note for each series, or none at all.
  [[nodiscard]] std::string html(std::span<const LimitNote> notes = {}) const;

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
