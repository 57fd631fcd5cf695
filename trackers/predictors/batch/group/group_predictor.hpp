#pragma once

#include <memory>

#include "core/text/spec.hpp"
#include "trackers/predictors/batch/group/panel.hpp"
#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// A fitted model of the next row of a panel.
class PanelModel {
 public:
  virtual ~PanelModel() = default;

  /// Fills each NaN from row `from` on, a row at a time, so that forecasts are fed back. A cell
  /// that is already known there is kept, and used. `from` is at least `memory`.
  virtual void extend(Panel& panel, std::size_t from) const = 0;

  /// How many rows before `from` it looks at.
  [[nodiscard]] virtual std::size_t memory() const = 0;
};

/// Sorts series into groups of those most alike, aligns each group, and fits one model to it.
///
/// A series that runs ahead is delayed until it leads by one step. Nothing is ever moved earlier,
/// so no later value can get into a forecast's past.
class GroupPredictor : public BatchPredictor {
 public:
  /// A series with fewer steps than this is only held level.
  static constexpr std::size_t min_steps = 24;

  /// Reads `series=7,threshold=1`: a group's most members, and their greatest distance.
  explicit GroupPredictor(Spec& spec);

  [[nodiscard]] std::vector<Curve> forecast(std::span<const Means> window,
                                            const ForecastRequest& request) const final;

 protected:
  /// The first of the last fifth of the rows, whose errors give the bounds.
  static std::size_t first_held_out(const Panel& panel) { return panel.rows() * 4 / 5; }

 private:
  /// The panel is standardised, and has no NaN.
  [[nodiscard]] virtual std::unique_ptr<PanelModel> fit(const Panel& panel) const = 0;

  [[nodiscard]] std::vector<Curve> forecast_candidates(std::span<const Means> window,
                                                       const ForecastRequest& request) const;

  std::size_t max_members_;
  double threshold_;
};

}  // namespace foreload
