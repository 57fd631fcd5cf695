#pragma once

#include "offline/csv_writer.hpp"
#include "offline/grid.hpp"
#include "predictors/batch/ranking.hpp"
#include "text/zone.hpp"

namespace foreload {

struct ForecastOptions {
  std::string predictor = "auto";
  Horizon horizon;
  double level = 0.9;
};

struct Capacity {
  double value = 0;
  std::string written;  ///< as the user gave it, such as `500GiB`
};

/// Every series of a grid, forecast.
class GridForecast {
 public:
  /// Throws Error.
  GridForecast(Grid grid, ForecastOptions options);

  /// `timestamp,series,forecast,lower,upper`, a series at a time.
  void write_csv(const Output& output) const;

  [[nodiscard]] std::string html(const std::optional<Capacity>& capacity) const;

  /// A sentence for each series, on when it reaches the capacity.
  [[nodiscard]] std::vector<std::string> describe_time_to_capacity(const Capacity& capacity,
                                                                   const Zone& zone) const;

  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// Each series as one, except those that have fallen silent. They refer to this.
  [[nodiscard]] std::vector<Provider> providers(const Log& log) const;

  /// Names the series whose bounds mean little.
  void warn_of_thin_history(const Log& log) const;

 private:
  [[nodiscard]] std::string when_full(std::size_t series, const Capacity& capacity,
                                      const Zone& zone) const;

  Grid grid_;
  ForecastOptions options_;
  std::vector<Curve> curves_;
};

/// `rank,series,forecast,lower,upper,verdict`.
void write_csv(std::span<const Rank> ranks, const Output& output);

}  // namespace foreload
