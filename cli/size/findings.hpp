#pragma once

// A review in plain sentences.

#include "cli/size/sizing.hpp"
#include "core/text/zone.hpp"

namespace foreload {

struct SizeFindings {
  SizeFindings(const SizeReview& review, const Zone& zone);

  std::vector<std::string> verdicts;  ///< one for each tier
  std::vector<std::string> to_add;
  std::vector<std::string> to_give_back;
  std::vector<std::string> cautions;
  std::vector<std::string> assumptions;
};

/// Such as "CPU" for `cpu`.
std::string noun_of(const Sizing& sizing);

}  // namespace foreload
