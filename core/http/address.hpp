#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace foreload {

/// Where to listen. Port 0 asks the system for a free one.
struct Address {
  std::string host;  ///< an IPv4 or IPv6 address
  std::uint16_t port = 0;

  /// Reads `127.0.0.1:80`, `[::1]:80`, `localhost:80`, or `:80` for every IPv4 address.
  /// Throws Error.
  static Address parse(std::string_view text);

  [[nodiscard]] std::string text() const;

  friend bool operator==(const Address&, const Address&) = default;
};

}  // namespace foreload
