#include "collectors/filesystems.hpp"

#include <sys/stat.h>

#include <algorithm>

#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::chrono::seconds statvfs_timeout{2};

MountKind kind_of_mount(const std::string& point) {
  struct stat status {};
  if (stat(point.c_str(), &status) != 0) return MountKind::out_of_reach;
  return S_ISDIR(status.st_mode) ? MountKind::directory : MountKind::file;
}

void append_to_list(std::string& list, std::string_view item) {
  list.append(list.empty() ? "" : ", ").append(item);
}

}  // namespace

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
  std::string out_of_reach;
  bool one_was_named = false;
  for (auto& [point, filesystem] : filesystems_) {
    if (stop_.stop_requested()) return;
    if (!measure(point, filesystem)) append_to_list(stuck, quote(point));
    if (filesystem.obstacle.empty()) continue;
    append_to_list(out_of_reach, fmt::format("\"{}\" ({})", printable(point), filesystem.obstacle));
    one_was_named |= filesystem.mount.named;
  }
  notice_ = out_of_reach.empty()
                ? ""
                : "unreachable, and so not measured: " + shortened(out_of_reach, 1000);
  if (!stuck.empty()) throw Error("statvfs is stuck on {}; is the mount dead?", stuck);
  // A pattern also finds containers' volumes and users' own mounts, which are no fault of the node.
  if (one_was_named) throw Error("{}", std::exchange(notice_, {}));
}

bool FilesystemCollector::measure(const std::string& point, Filesystem& filesystem) const {
  const auto ask = [point] {
    Answer answer{};
    if (statvfs(point.c_str(), &answer.blocks) != 0) answer.error = errno;
    return answer;
  };
  filesystem.obstacle = filesystem.mount.masked ? "the service's sandbox hides it" : "";
  if (filesystem.mount.masked) return true;
  if (filesystem.call.is_running()) return false;
  const auto answer = filesystem.call.run("foreload-statfs", ask, statvfs_timeout, stop_);
  if (!answer) return false;
  if (answer->error != 0) filesystem.obstacle = std::generic_category().message(answer->error);
  const struct statvfs* const blocks = &answer->blocks;
  if (answer->error != 0 || blocks->f_blocks == 0) return true;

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
  std::vector<ChosenMount> mounts = choose_mounts(text, patterns_, kind_of_mount);
  omitted_ = mounts.size() - std::min(mounts.size(), limit_);
  mounts.resize(mounts.size() - omitted_);
  std::erase_if(filesystems_, [&](const auto& entry) {
    return std::ranges::count(mounts, entry.first, &ChosenMount::point) == 0;
  });
  for (const ChosenMount& mount : mounts) {
    const std::string& point = mount.point;
    filesystems_[point].mount = mount;
    const Labels labels{{"mountpoint", printable(point)}};
    filesystems_[point].used.signal = make_built_in("filesystem_used", labels);
    filesystems_[point].inodes.signal = make_built_in("filesystem_inodes_used", labels);
  }
}

void FilesystemCollector::report(std::vector<Reading>& readings) const {
  for (const auto& entry : filesystems_) readings.push_back(entry.second.used);
  for (const auto& entry : filesystems_) {
    if (entry.second.inodes.capacity) readings.push_back(entry.second.inodes);
  }
}

}  // namespace foreload
