#include "collectors/devices/inventory.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "collectors/kernel_file.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;

/// A link's speed or master can change without a new name that would prompt a scan.
constexpr Duration rescan_interval = std::chrono::minutes(1);

constexpr double bytes_per_megabit = 1e6 / 8;

std::vector<std::string> names_in(const fs::path& directory) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(directory, error), end; !error && entry != end;
       entry.increment(error)) {
    names.push_back(entry->path().filename());
  }
  return names;
}

fs::path link_target(const fs::path& link) {
  std::error_code no_link;
  return fs::read_symlink(link, no_link);
}

/// Hardware has a `device` link, and its own directory lies outside `devices/virtual`.
bool is_physical(const fs::path& device) {
  std::error_code absent;
  if (fs::exists(fs::symlink_status(device / "device", absent))) return true;
  const std::string home = link_target(device);
  return !home.empty() && home.find("/virtual/") == std::string::npos;
}

DeviceFacts describe_interface(const fs::path& directory) {
  DeviceFacts facts{.physical = is_physical(directory)};
  facts.master = link_target(directory / "master").filename();
  // A team has no files of its own to be known by.
  facts.bonded = !facts.master.empty() &&
                 (!names_in(directory / "bonding_slave").empty() ||
                  facts.master.starts_with("bond") || facts.master.starts_with("team"));
  facts.stacked = std::ranges::any_of(names_in(directory),
                                      [](const auto& name) { return name.starts_with("lower_"); });
  if (facts.physical) {
    facts.down = read_attribute(directory / "operstate") == "down" ||
                 read_attribute(directory / "bonding_slave/state") == "backup";
    // A virtual link's speed is made up, and a virtio or downed one has none.
    const auto megabits = to_number<std::int32_t>(read_attribute(directory / "speed").value_or(""));
    if (megabits && *megabits > 0) facts.bytes_per_second = *megabits * bytes_per_megabit;
  } else {
    constexpr std::string_view ethernet = "1";
    facts.tunnel = read_attribute(directory / "type").value_or(std::string(ethernet)) != ethernet;
  }
  return facts;
}

FactsByName scan_disks(const fs::path& sysfs) {
  FactsByName disks;
  for (std::string name : names_in(sysfs / "block")) {
    const fs::path directory = sysfs / "block" / name;
    std::ranges::replace(name, '!', '/');  // sysfs spells cciss/c0d0 as cciss!c0d0
    disks[name] = {.physical = is_physical(directory),
                   .stacked = !names_in(directory / "slaves").empty()};
  }
  return disks;
}

FactsByName scan_interfaces(const fs::path& sysfs) {
  FactsByName interfaces;
  for (const std::string& name : names_in(sysfs / "class/net"))
    interfaces[name] = describe_interface(sysfs / "class/net" / name);
  return interfaces;
}

}  // namespace

Inventory scan_sysfs(const fs::path& sysfs) {
  return {.disks = scan_disks(sysfs), .interfaces = scan_interfaces(sysfs)};
}

InventoryScanner::InventoryScanner(fs::path sysfs) : sysfs_(std::move(sysfs)) {
  scan();
}

void InventoryScanner::run(const std::stop_token& stop) {
  // A disk's parts can be known a moment later than its name. From then on they seldom change.
  constexpr unsigned rounds_between_disks = 15;
  for (unsigned quiet_rounds = 2; requested_.wait(stop, rescan_interval); ++quiet_rounds) {
    if (has_new_name_.exchange(false)) quiet_rounds = 0;
    if (quiet_rounds == 1 || quiet_rounds % rounds_between_disks == 0) {
      scan();
    } else {
      inventory_.set(std::make_shared<const Inventory>(
          Inventory{.disks = latest()->disks, .interfaces = scan_interfaces(sysfs_)}));
    }
  }
}

void InventoryScanner::scan() {
  inventory_.set(std::make_shared<const Inventory>(scan_sysfs(sysfs_)));
}

}  // namespace foreload
