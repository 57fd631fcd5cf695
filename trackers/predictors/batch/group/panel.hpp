#pragma once

#include <span>
#include <vector>

namespace foreload {

/// Several series side by side: a row for each step, oldest first.
struct Panel {
  std::size_t width = 1;
  std::vector<double> cells;

  [[nodiscard]] std::size_t rows() const { return cells.size() / width; }
  [[nodiscard]] double at(std::size_t row, std::size_t series) const {
    return cells[row * width + series];
  }
  double& at(std::size_t row, std::size_t series) { return cells[row * width + series]; }

  [[nodiscard]] Panel part(std::size_t begin, std::size_t end) const {
    const auto kept = std::span(cells).subspan(begin * width, (end - begin) * width);
    return {width, {kept.begin(), kept.end()}};
  }
};

}  // namespace foreload
