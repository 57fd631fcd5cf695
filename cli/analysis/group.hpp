#pragma once

#include "cli/analysis/diagnosis.hpp"
#include "core/stats/similarity.hpp"

namespace foreload {

/// How the series of one input move together, and which do not. They are averaged to at most 2,000
/// steps. Each is compared with at most 32 others, spread evenly over the input.
class GroupAnalysis {
 public:
  struct Member {
    std::string name;
    double level = 0;  ///< its median
    TestResult dickey_fuller{};
    TestResult kpss{};

    std::size_t partner = 0;  ///< the series that it follows or leads most closely
    Alignment alignment{};    ///< its own lead over that one
    TestResult engle_granger{};

    double distance = 0;        ///< the median of its warped distances from the others
    std::string_view oddity{};  ///< how it is unlike its group; empty if it is not
  };

  /// There are at least two traces. Throws Error if they have too few steps in common.
  GroupAnalysis(std::span<const Trace> traces, const Log& log);

  [[nodiscard]] const std::vector<Member>& members() const { return members_; }

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string json() const;

 private:
  void find_oddities();

  Seconds step_{};
  std::size_t steps_ = 0;
  std::vector<Member> members_;
};

}  // namespace foreload
