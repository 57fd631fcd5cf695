#pragma once

#include <string>
#include <string_view>

namespace foreload {

/// Whether an Accept-Encoding header allows gzip. `gzip;q=0` does not.
bool accepts_gzip(std::string_view accept_encoding);

std::string gzip(std::string_view text);

}  // namespace foreload
