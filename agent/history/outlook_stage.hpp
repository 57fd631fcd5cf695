#pragma once

#include <stop_token>

#include "agent/history/long_series.hpp"
#include "store/archive.hpp"

namespace foreload {

/// The fitting thread's work: five-minute means in, outlooks out.
class OutlookStage {
 public:
  OutlookStage(Mail& mail, Archive& archive, Clocks clocks);

  /// Call it before anything else, and while the thread is not at work. Throws Error.
  void configure(const LongModels& models);

  /// Takes the means that have been sent, and brings every outlook up to date. If it is stopped,
  /// the next call does the rest.
  void work(const std::stop_token& stop = {});

 private:
  void take_mail();
  void restore(LongSeries& series);

  /// Series of one name that are due. They are fitted together, so that one can tell of another.
  void update(std::span<LongSeries* const> group);
  void fit(std::span<LongSeries* const> group) const;

  Mail& mail_;
  Archive& archive_;
  Clocks clocks_;
  std::shared_ptr<const LongModels> models_;
  std::vector<std::unique_ptr<BatchPredictor>> predictors_;
  std::map<const Subject*, LongSeries> series_;
};

}  // namespace foreload
