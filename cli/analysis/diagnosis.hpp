#pragma once

#include "cli/analysis/events.hpp"
#include "cli/forecast/grid.hpp"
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
  Events anomalies;

  Diagnosis() = default;
  explicit Diagnosis(const Trace& trace, const Zone* zone = nullptr);
};

/// With the traces' own step, or with as many of those together as make at most `max_steps`.
Grid coarse_grid(std::span<const Trace> traces, std::size_t max_steps, const Log& log);

}  // namespace foreload
