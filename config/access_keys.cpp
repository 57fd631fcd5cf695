#include "config/access_keys.hpp"

#include "runtime/read_file.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_secret = 4 << 10;

/// Empty if the setting is. The file is opened now, so that its error can name this line.
fs::path readable_file(const Setting& value, const fs::path& folder) {
  if (value.text().empty()) return {};
  fs::path path = folder / value.text();
  open_file(path);
  return path;
}

std::string read_secret(const Setting& value, const fs::path& folder) {
  const fs::path path = readable_file(value, folder);
  if (path.empty()) return "";
  std::string secret(trim(to_utf8(read_file(path, largest_secret))));
  if (secret.empty() || printable(secret) != secret) {
    throw Error("{} must hold the secret on one line, and nothing else", path.native());
  }
  return secret;
}

}  // namespace

void read_tls(const Setting& table, const fs::path& folder, Config& config) {
  table.table({
      {"certificate",
       [&](const Setting& value) { config.tls_certificate = readable_file(value, folder); }},
      {"key", [&](const Setting& value) { config.tls_key = readable_file(value, folder); }},
  });
  if (config.tls_certificate.empty() != config.tls_key.empty())
    throw Error("give both certificate and key");
}

void read_auth(const Setting& table, const fs::path& folder, Config& config) {
  table.table({
      {"token_file", [&](const Setting& value) { config.token = read_secret(value, folder); }},
      {"user", [&](const Setting& value) { config.user = value.text(); }},
      {"password_file",
       [&](const Setting& value) { config.password = read_secret(value, folder); }},
  });
  if (config.user.empty() != config.password.empty())
    throw Error("give both user and password_file");
  if (config.user.find(':') != std::string::npos) throw Error("a user's name cannot hold a colon");
}

}  // namespace foreload
