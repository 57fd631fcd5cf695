#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/analysis/diagnosis.hpp"
#include "cli/backtest/measures.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// Whether a series can be forecast, and why. A figure that the data cannot give is NaN.
struct Analysis {
  enum class Verdict { too_short, constant, unpredictable, barely, predictable };

  struct Correlation {
    std::size_t lag;
    double samples;
    double trend;
  };

  std::string name;
  std::string tracker;
  Seconds step{};
  std::size_t samples = 0;

  std::size_t gaps = 0;
  std::size_t missing_steps = 0;
  std::size_t longest_gap = 0;

  double sample_noise = NAN;
  double trend_noise = NAN;
  std::vector<Correlation> correlations;
  std::optional<std::size_t> period;  ///< in steps

  std::size_t horizon = 0;  ///< in steps
  Evaluator scores;         ///< what `auto` achieved
  Verdict verdict = Verdict::too_short;

  Diagnosis diagnosis;

  /// What batch `auto` would rest a forecast on, over so long.
  std::string basis;
  Seconds basis_span{};
};

/// Without a horizon it looks 30 steps ahead, or less in a short series.
Analysis analyze(const Trace& trace, const std::string& tracker, std::optional<Horizon> horizon,
                 const Zone* zone = nullptr);

std::string render_text(const Analysis& analysis, const Zone& zone = Zone("UTC"));
std::string render_json(const Analysis& analysis);

}  // namespace foreload
