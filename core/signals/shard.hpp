#pragma once

#include <cstdint>

#include "core/signals/signal.hpp"

namespace foreload {

/// Which of several agents' shares of a query is this one's.
struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;

  /// Reads `2/8`, counting from 0. Throws Error.
  static Shard parse(std::string_view text);

  /// By a hash that is the same on every machine and in every version.
  [[nodiscard]] bool holds(const Labels& labels) const;

  friend bool operator==(const Shard&, const Shard&) = default;
};

}  // namespace foreload
