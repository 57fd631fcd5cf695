#pragma once

#include <functional>
#include <string>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// One of several that could serve a client, with a measure of how well it does.
struct Provider {
  std::string name;
  double start = 0;  ///< the Unix time at which `past` ends and `curve` begins
  std::span<const double> past;
  std::span<const Estimate> curve;  ///< for the span of use
  double success = 1;               ///< the share of requests that it is expected to answer
  bool has_bounds = true;
};

struct Usage {
  Seconds step{};
  std::function<bool(double time)> covers;  ///< whether this Unix time is in the hours of use
  bool prefers_high = false;
};

/// A provider that cannot be told from the best is too close, or it is too early to say; the best
/// then has that verdict too.
enum class Verdict : std::uint8_t { best, too_close, too_early, worse };

std::string_view name_of(Verdict verdict);

struct Rank {
  std::string name;
  Estimate mean;  ///< of the forecasts, and of their bounds, over the steps of use; NaN for none
  double success = 1;
  Verdict verdict = Verdict::best;
};

/// The best first. Failures count against a provider: a time is divided by its success, and a rate
/// multiplied. Throws Error if no step of the forecasts is in the hours of use.
std::vector<Rank> rank(std::span<const Provider> providers, const Usage& usage);

/// The outcome in a sentence.
std::string recommendation(std::span<const Rank> ranks);

}  // namespace foreload
