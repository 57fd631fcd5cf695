#pragma once

#include <string>

namespace foreload {

struct JobSettings {
  std::string predictor = "auto";
  std::size_t limit = 100;  ///< of jobs
  std::size_t runs = 1000;  ///< kept of each

  friend bool operator==(const JobSettings&, const JobSettings&) = default;
};

}  // namespace foreload
