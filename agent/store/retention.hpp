#pragma once

#include <cstddef>

namespace foreload {

class Database;

/// How much of the long history is kept.
struct Retention {
  std::size_t weeks = 5;
  std::size_t mebibytes = 256;

  friend bool operator==(const Retention&, const Retention&) = default;
};

/// Removes what has expired by this Unix time, and then the oldest days of past forecasts and of
/// means until the file is within its size. It is meant to be called every few minutes. False if
/// the size cut the weeks short. Throws Error.
bool prune(Database& database, Retention retention, double now);

}  // namespace foreload
