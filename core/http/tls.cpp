#include "core/http/tls.hpp"

#include <boost/asio/ssl/context.hpp>

#include "core/runtime/read_file.hpp"
#include "core/text/error.hpp"

namespace foreload {

Tls load_tls(const std::filesystem::path& certificate, const std::filesystem::path& key) {
  namespace ssl = boost::asio::ssl;
  constexpr std::size_t max_file = 1 << 20;
  if (certificate.empty()) return nullptr;

  auto context = std::make_shared<ssl::context>(ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  // Otherwise OpenSSL would wait for a passphrase at the terminal.
  context->set_password_callback(
      [](std::size_t, ssl::context::password_purpose) { return std::string(); });

  boost::system::error_code error;
  context->use_certificate_chain(boost::asio::buffer(read_file(certificate, max_file)), error);
  if (error) throw Error("{} is no PEM certificate: {}", certificate.native(), error.message());
  context->use_private_key(boost::asio::buffer(read_file(key, max_file)), ssl::context::pem, error);
  if (error || SSL_CTX_check_private_key(context->native_handle()) != 1) {
    throw Error("{} is not the key of {}; give that key as PEM, with no passphrase", key.native(),
                certificate.native());
  }
  return context;
}

}  // namespace foreload
