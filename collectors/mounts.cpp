#include "collectors/mounts.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

struct Mount {
  std::string_view device;
  std::string point;
  bool can_fill = false;
  bool masked = false;
};

/// The kernel writes a blank or a backslash in a path as `\040` or `\134`.
std::string unescaped(std::string_view text) {
  std::string path(take_until(text, '\\'));
  while (text.size() >= 3) {
    path += static_cast<char>(((text[0] & 3) << 6) | ((text[1] & 7) << 3) | (text[2] & 7));
    text.remove_prefix(3);
    path += take_until(text, '\\');
  }
  return path;
}

// `36 35 98:0 /root /point mount,options optional... - type source filesystem,options`
Mount parse_mount(std::string_view line) {
  std::array<std::string_view, 5> first{};
  for (std::string_view& word : first) word = take_word(line);
  while (!line.empty() && take_word(line) != "-") {
  }
  const std::string_view type = take_word(line);
  const std::string_view source = take_word(line);
  // A service's sandbox shows every mount as read-only, so it is the filesystem's option that
  // tells.
  const bool writable = take_word(line).starts_with("rw");
  const bool local =
      source.starts_with("/dev/") || type == "zfs" || (type == "overlay" && first[4] == "/");
  return {first[2], unescaped(first[4]), writable && local,
          first[3].starts_with("/systemd/inaccessible")};
}

}  // namespace

std::vector<ChosenMount> choose_mounts(
    std::string_view mountinfo, std::span<const std::string> patterns,
    const std::function<MountKind(const std::string&)>& kind_of) {
  std::map<std::string, Mount> visible;  // a later mount hides an earlier one
  while (!mountinfo.empty()) {
    const Mount mount = parse_mount(take_until(mountinfo, '\n'));
    visible[mount.point] = mount;
  }

  struct Candidate {
    const Mount* mount;
    bool named;
    bool matched;
    bool out_of_reach;
  };
  std::vector<Candidate> candidates;
  for (const auto& entry : visible) {
    const Mount& mount = entry.second;
    const bool named = std::ranges::count(patterns, mount.point) > 0;
    const bool matched = mount.can_fill && std::ranges::any_of(patterns, [&](const auto& pattern) {
                           return fnmatch(pattern.c_str(), mount.point.c_str(), 0) == 0;
                         });
    const MountKind kind = matched ? kind_of(mount.point) : MountKind::directory;
    candidates.push_back(
        {&mount, named, matched && kind != MountKind::file, kind == MountKind::out_of_reach});
  }
  // A filesystem goes by the shortest of its paths that can be reached.
  std::ranges::stable_sort(candidates, {}, [](const Candidate& each) {
    return std::tuple(each.out_of_reach, each.mount->point.size());
  });

  std::vector<ChosenMount> chosen;
  std::set<std::string_view> devices;
  for (const auto& [mount, named, matched, out_of_reach] : candidates) {
    if ((matched && devices.insert(mount->device).second) || named)
      chosen.push_back({mount->point, named, mount->masked});
  }
  return chosen;
}

}  // namespace foreload
