#include "core/http/access.hpp"

#include <openssl/crypto.h>
#include <openssl/evp.h>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// In a time that says nothing of how much of it was right.
bool is_secret(std::string_view given, std::string_view secret) {
  return !secret.empty() && given.size() == secret.size() &&
         CRYPTO_memcmp(given.data(), secret.data(), secret.size()) == 0;
}

/// Empty if the text is not Base64.
std::string from_base64(std::string_view text) {
  std::string bytes(text.size(), '\0');
  const int size = EVP_DecodeBlock(reinterpret_cast<unsigned char*>(bytes.data()),
                                   reinterpret_cast<const unsigned char*>(text.data()),
                                   static_cast<int>(text.size()));
  bytes.resize(size > 0 ? static_cast<std::size_t>(size) : 0);
  for (; text.ends_with('=') && !bytes.empty(); text.remove_suffix(1)) bytes.pop_back();
  return bytes;
}

}  // namespace

bool Credentials::match(std::string_view authorization) const {
  const std::string_view scheme = take_word(authorization);
  if (equal_ignoring_case(scheme, "bearer")) return is_secret(trim(authorization), token);
  if (!equal_ignoring_case(scheme, "basic")) return false;

  const std::string pair = from_base64(trim(authorization));
  std::string_view given = pair;
  const std::string_view given_user = take_until(given, ':');
  return is_secret(given, token) || (is_secret(given, password) && given_user == user);
}

}  // namespace foreload
