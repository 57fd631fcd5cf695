#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/duration.hpp"

namespace foreload {

struct Url {
  bool secure = false;
  std::string host;
  std::uint16_t port = 0;
  std::string target;  ///< the path and the query, ready to send
  std::string user;
  std::string password;

  /// Reads `http[s]://[user:password@]host[:port][/path][?query]`. Throws Error.
  static Url parse(std::string_view text);

  /// The host, and its port unless that is the usual one.
  [[nodiscard]] std::string authority() const;

  /// For messages: without the user, the password and the query, which can all be secrets.
  [[nodiscard]] std::string shown() const;

  /// The target of a route under this URL's path.
  [[nodiscard]] std::string under(std::string_view route) const;

  friend bool operator==(const Url&, const Url&) = default;
};

struct Header {
  /// Throws Error for what cannot be sent, or would break the request.
  static Header checked(std::string_view name, std::string_view value);

  std::string name;
  std::string value;

  friend bool operator==(const Header&, const Header&) = default;
};

/// A server, and how to approach it. What is empty is not sent.
struct Endpoint {
  Url url;
  Duration timeout = std::chrono::seconds(30);  ///< for one whole exchange
  std::filesystem::path ca_file;                ///< trusted in place of the system's authorities
  std::filesystem::file_time_type ca_file_written;  ///< so that a replaced file is a change
  std::string token;
  std::string user;
  std::string password;
  std::string tenant;
  std::vector<Header> headers;  ///< each replaces one of the same name that would be sent anyway
  /// If they are given, they are read for each request in place of `token` and `password`.
  std::filesystem::path token_file;
  std::filesystem::path password_file;

  friend bool operator==(const Endpoint&, const Endpoint&) = default;
};

/// With all but letters, digits and `kept` written as `%XX`.
std::string percent_encoded(std::string_view text, std::string_view kept = "-._~");

}  // namespace foreload
