#pragma once

#include "cli/import/past.hpp"

namespace foreload {

/// The state directory that an import fills. No agent can store in it while this lives.
class ImportTarget {
 public:
  struct Counts {
    std::size_t added = 0;
    std::size_t already_stored = 0;
    std::size_t in_future = 0;
  };

  /// Throws Error, also if an agent is using it.
  explicit ImportTarget(const std::filesystem::path& directory);

  /// Stores all of them or none. Only slots that have ended by `now` are taken. Throws Error.
  Counts store(const ImportedMeans& means, double now);

 private:
  void give_to_owner() const;

  std::filesystem::path file_;
  Descriptor lock_;
};

}  // namespace foreload
