#pragma once

// How a command and the library cut a series' samples into the steps that the models take.

#include <memory>
#include <optional>

#include "core/signals/downsampler.hpp"
#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

struct ForecastOptions {
  std::string predictor = "auto";
  Horizon horizon;
  double level = 0.9;
};

/// The median of the last spacings, since it is the present that goes on. Empty if all samples have
/// one time. They are oldest first, here and below.
std::optional<Seconds> spacing_of(std::span<const Sample> samples);

struct Timeline {
  /// The most past steps that are used.
  static constexpr std::size_t max_steps = 100'000;

  double now = 0;     ///< the time of the last sample
  Seconds spacing{};  ///< between the samples
  Seconds step{};
  std::shared_ptr<const Zone> zone{};  ///< whose clocks the rhythms follow; null for UTC

  /// The spacing, or the next round step if that would cut the horizon into too many.
  [[nodiscard]] Seconds step_for(const Horizon& horizon) const;

  /// Steps that end with the last sample, so that none is partly filled.
  [[nodiscard]] StepGrid steps_until_now() const {
    return {now + std::min(spacing, step).count() / 2, step};
  }

  [[nodiscard]] ForecastRequest request_from_now(std::size_t ahead, double level) const {
    return {step, ahead, level, now + std::min(spacing, step).count(), zone.get()};
  }
};

/// The steps over which a forecast takes means.
struct MeanSteps {
  /// The steps fall on multiples of their length, or else continue from the last sample.
  MeanSteps(const Timeline& timeline, bool on_multiples);

  /// The last `count` of them. One that is only partly filled is a gap, unless it is the only
  /// value.
  [[nodiscard]] Means means_of(std::span<const Sample> samples, std::size_t count) const;

  double end = 0;  ///< the Unix time of the step after the last sample's
  StepGrid grid;
  bool ends_in_mid_step = false;
};

}  // namespace foreload
