#pragma once

#include <sys/utsname.h>

#include <string>

#include "core/text/encoding.hpp"

namespace foreload {

inline std::string host_name() {
  utsname system{};
  return uname(&system) == 0 ? printable(static_cast<const char*>(system.nodename)) : "localhost";
}

}  // namespace foreload
