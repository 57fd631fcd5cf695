#pragma once

#include <string_view>

namespace foreload {

constexpr std::string_view version = "0.3.0";

}  // namespace foreload
