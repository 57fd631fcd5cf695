#include "collectors/filesystems.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <set>

#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

constexpr std::chrono::seconds statvfs_timeout{2};

struct Mount {
  std::string_view device;
  std::string point;
  bool can_fill = false;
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
  return {first[2], unescaped(first[4]), writable && local};
}

}  // namespace

std::vector<std::string> choose_mounts(std::string_view mountinfo,
                                       std::span<const std::string> patterns) {
  std::map<std::string, Mount> visible;  // a later mount hides an earlier one
  while (!mountinfo.empty()) {
    const Mount mount = parse_mount(take_until(mountinfo, '\n'));
    visible[mount.point] = mount;
  }
  std::vector<Mount> mounts;
  mounts.reserve(visible.size());
  for (const auto& entry : visible) mounts.push_back(entry.second);
  std::ranges::stable_sort(mounts, {}, [](const Mount& mount) { return mount.point.size(); });

  std::vector<std::string> chosen;
  std::set<std::string_view> devices;
  for (const Mount& mount : mounts) {
    const bool named = std::ranges::count(patterns, mount.point) > 0;
    const bool matched = mount.can_fill && std::ranges::any_of(patterns, [&](const auto& pattern) {
                           return fnmatch(pattern.c_str(), mount.point.c_str(), 0) == 0;
                         });
    if ((matched && devices.insert(mount.device).second) || named) chosen.push_back(mount.point);
  }
  return chosen;
}

FilesystemCollector::FilesystemCollector(const std::filesystem::path& procfs,
                                         std::vector<std::string> patterns, std::size_t limit)
    : mountinfo_(procfs / "self/mountinfo"), patterns_(std::move(patterns)), limit_(limit) {}

bool FilesystemCollector::supported(const std::filesystem::path& procfs) {
  std::error_code absent;
  return std::filesystem::exists(procfs / "self/mountinfo", absent);
}

void FilesystemCollector::read(Seconds /*elapsed*/) {
  for (auto& entry : filesystems_)
    entry.second.used.value = entry.second.inodes.value = std::nullopt;
  follow_mounts();
  std::string stuck;
  for (auto& [point, filesystem] : filesystems_) {
    if (stop_.stop_requested()) return;
    if (!measure(point, filesystem)) stuck += (stuck.empty() ? "" : ", ") + quote(point);
  }
  if (!stuck.empty()) throw Error("statvfs is stuck on {}; is the mount dead?", stuck);
}

bool FilesystemCollector::measure(const std::string& point, Filesystem& filesystem) const {
  const auto ask = [point] {
    struct statvfs blocks {};
    if (statvfs(point.c_str(), &blocks) != 0) blocks.f_blocks = 0;
    return blocks;
  };
  if (filesystem.call.is_running()) return false;
  const auto blocks = filesystem.call.run("foreload-statfs", ask, statvfs_timeout, stop_);
  if (!blocks) return false;

  // One that is out of our reach, as under another user's home, is a gap and no fault.
  if (blocks->f_blocks == 0) return true;
  const auto bytes = [block = static_cast<double>(blocks->f_frsize)](fsblkcnt_t count) {
    return static_cast<double>(count) * block;
  };
  const double used = std::max(0.0, bytes(blocks->f_blocks) - bytes(blocks->f_bfree));
  filesystem.used.value = used;
  filesystem.used.capacity = used + bytes(blocks->f_bavail);
  if (blocks->f_files > 0 && blocks->f_files >= blocks->f_ffree) {
    const auto inodes = static_cast<double>(blocks->f_files - blocks->f_ffree);
    filesystem.inodes.value = inodes;
    filesystem.inodes.capacity = inodes + static_cast<double>(blocks->f_favail);
  }
  return true;
}

void FilesystemCollector::follow_mounts() {
  const std::string_view text = mountinfo_.read();
  if (text == seen_) return;
  seen_ = text;
  std::vector<std::string> points = choose_mounts(text, patterns_);
  omitted_ = points.size() - std::min(points.size(), limit_);
  points.resize(points.size() - omitted_);
  std::erase_if(filesystems_,
                [&](const auto& entry) { return std::ranges::count(points, entry.first) == 0; });
  for (const std::string& point : points) {
    const Labels labels{{"mountpoint", printable(point)}};
    filesystems_[point].used.signal = make_signal("filesystem_used", Unit::bytes, labels);
    filesystems_[point].inodes.signal = make_signal("filesystem_inodes_used", Unit::value, labels);
  }
}

void FilesystemCollector::report(std::vector<Reading>& readings) const {
  for (const auto& entry : filesystems_) readings.push_back(entry.second.used);
  for (const auto& entry : filesystems_) {
    if (entry.second.inodes.capacity) readings.push_back(entry.second.inodes);
  }
}

}  // namespace foreload
