#pragma once

#include <string>
#include <string_view>

namespace foreload {

/// Who may ask. With no token and no password, anyone who can connect.
struct Credentials {
  std::string token;
  std::string user;
  std::string password;

  [[nodiscard]] bool required() const { return !token.empty() || !password.empty(); }

  /// Whether an Authorization header carries them. A browser can send only a user and a password,
  /// so the token also serves as any user's password.
  [[nodiscard]] bool match(std::string_view authorization) const;
};

}  // namespace foreload
