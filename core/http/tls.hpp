#pragma once

#include <filesystem>
#include <memory>

namespace boost::asio::ssl {
class context;  // NOLINT(readability-identifier-naming): Asio's name
}

namespace foreload {

/// Null for plain HTTP.
using Tls = std::shared_ptr<boost::asio::ssl::context>;

/// TLS 1.2 or later with these PEM files; null if `certificate` is empty. Throws Error.
Tls load_tls(const std::filesystem::path& certificate, const std::filesystem::path& key);

}  // namespace foreload
