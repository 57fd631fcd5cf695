#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace foreload {

/// What a service has used. A figure is 0 if its controller is off.
struct ServiceUsage {
  double cpu_seconds = 0;
  double memory_bytes = 0;  ///< now
  double io_bytes = 0;      ///< read and written
};

/// By the path of each one's cgroup, such as `system.slice/nginx.service`.
using ServiceUsages = std::map<std::string, ServiceUsage>;

constexpr std::size_t max_services = 1000;

/// Finds and reads the node's services: systemd's services and scopes, and any other cgroup that
/// has none below it. One that cannot be read is passed over.
ServiceUsages read_services(const std::filesystem::path& sysfs);

}  // namespace foreload
