#include "config/keys.hpp"

#include "core/runtime/read_file.hpp"

namespace foreload {

namespace fs = std::filesystem;

fs::path readable_file(const Setting& value, const fs::path& folder) {
  if (value.text().empty()) return {};
  fs::path path = folder / value.text();
  open_file(path);
  return path;
}

std::string secret_in(const Setting& value, const fs::path& folder) {
  return value.text().empty() ? "" : read_secret(folder / value.text());
}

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
      {"token_file", [&](const Setting& value) { config.token = secret_in(value, folder); }},
      {"user", [&](const Setting& value) { config.user = value.text(); }},
      {"password_file", [&](const Setting& value) { config.password = secret_in(value, folder); }},
  });
  if (config.user.empty() != config.password.empty())
    throw Error("give both user and password_file");
  if (config.user.find(':') != std::string::npos) throw Error("a user's name cannot hold a colon");
}

}  // namespace foreload
