#pragma once

#include "cli/forecast/grid.hpp"
#include "core/stats/anomalies.hpp"
#include "core/stats/season.hpp"

namespace foreload {

/// The papers' statistics of one series. Its gaps are bridged, and a long one is first averaged to
/// at most 10,000 steps; those are the steps that are counted here.
struct Diagnosis {
  Grid grid;
  std::optional<Season> season;
  std::vector<double> partial_autocorrelation;
  TestResult phillips_perron;
  TestResult dickey_fuller;
  TestResult kpss;
  TestResult bartlett;
  Anomalies anomalies;

  Diagnosis() = default;
  explicit Diagnosis(const Trace& trace);
};

/// With the traces' own step, or with as many of those together as make at most `max_steps`.
Grid coarse_grid(std::span<const Trace> traces, std::size_t max_steps, const Log& log);

}  // namespace foreload
