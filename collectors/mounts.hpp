#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace foreload {

/// What is at a mount point, as this process sees it.
enum class MountKind : std::uint8_t { directory, file, out_of_reach };

struct ChosenMount {
  std::string point;
  bool named = false;   ///< by its path, and not only by a pattern
  bool masked = false;  ///< a sandbox has put an empty directory in its place
};

/// The mounts in a `mountinfo` file that the shell patterns select. A pattern selects only writable
/// filesystems on local disks, each once and never by a file that is bind-mounted from it. A plain
/// path selects whatever is mounted there.
std::vector<ChosenMount> choose_mounts(std::string_view mountinfo,
                                       std::span<const std::string> patterns,
                                       const std::function<MountKind(const std::string&)>& kind_of);

}  // namespace foreload
