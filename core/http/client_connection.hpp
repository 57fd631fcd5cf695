#pragma once

#include "core/http/asio.hpp"
// clang-format off
#include <boost/asio/ssl/stream.hpp>
// clang-format on
#include <optional>
#include <span>

#include "core/http/client.hpp"
#include "core/http/connect.hpp"
#include "core/http/resolver.hpp"

namespace foreload {

/// A connection to a server, on which every step blocks until it is done, the endpoint's time-out
/// has passed, or a stop is requested. Each throws as `HttpClient::send` does.
class ClientConnection {
 public:
  ClientConnection(const Endpoint& endpoint, std::stop_token stop)
      : endpoint_(endpoint), stop_(std::move(stop)) {}

  /// `tls` is null for plain HTTP.
  void open(Resolver& resolver, asio::ssl::context* tls) {
    auto error = connect_to_any(context_, socket_, addresses(resolver), deadline_, stop_);
    if (!error) throw timed_out("connecting");
    if (*error) throw Unreachable("cannot connect: {}", error->message());
    socket_.set_option(asio::ip::tcp::no_delay(true), *error);
    if (tls != nullptr) handshake(secure_.emplace(socket_, *tls));
  }

  void write(std::string_view bytes) {
    for (; !bytes.empty(); bytes.remove_prefix(moved_)) {
      on_stream([&](auto& stream) { stream.async_write_some(asio::buffer(bytes), done()); });
      if (const ErrorCode error = await("sending"))
        throw Unreachable("cannot send: {}", error.message());
    }
  }

  /// The number of bytes; 0 is the end.
  std::size_t read(std::span<char> into) {
    const auto buffer = asio::buffer(into.data(), into.size());
    on_stream([&](auto& stream) { stream.async_read_some(buffer, done()); });
    const ErrorCode error = await("waiting for the answer");
    if (error && error != asio::error::eof && error != asio::ssl::error::stream_truncated)
      throw Unreachable("the connection broke: {}", error.message());
    return moved_;
  }

 private:
  using Secure = asio::ssl::stream<Socket&>;

  /// One handler type for every operation, so that each is compiled once.
  struct Done {
    ClientConnection* connection;
    void operator()(const ErrorCode& error, std::size_t bytes = 0) const {
      connection->outcome_ = error;
      connection->moved_ = bytes;
    }
  };

  Done done() { return {this}; }

  template <class Use>
  void on_stream(Use use) {
    secure_ ? use(*secure_) : use(socket_);
  }

  ErrorCode await(std::string_view activity) {
    context_.restart();
    const std::stop_callback on_stop(stop_, [this] { context_.stop(); });
    context_.run_until(deadline_);
    if (const auto outcome = std::exchange(outcome_, std::nullopt)) return *outcome;
    throw timed_out(activity);
  }

  [[nodiscard]] Unreachable timed_out(std::string_view activity) const {
    return Unreachable("timed out after {}, {}", format_duration(endpoint_.timeout), activity);
  }

  [[nodiscard]] bool is_named() const {
    ErrorCode no_address;
    asio::ip::make_address(endpoint_.url.host, no_address);
    return no_address.failed();
  }

  std::vector<asio::ip::tcp::endpoint> addresses(Resolver& resolver) {
    const Url& url = endpoint_.url;
    const auto found =
        is_named() ? resolver.resolve(url.host, endpoint_.timeout, stop_) : std::vector{url.host};
    if (!found) throw timed_out("looking up the name");
    std::vector<asio::ip::tcp::endpoint> addresses;
    for (const std::string& each : *found)
      addresses.emplace_back(asio::ip::make_address(each), url.port);
    return addresses;
  }

  void handshake(Secure& stream) {
    SSL* const session = stream.native_handle();
    std::string host = endpoint_.url.host;
    SSL_set1_host(session, host.c_str());
    if (is_named()) SSL_set_tlsext_host_name(session, host.data());
    stream.async_handshake(Secure::client, done());
    const ErrorCode error = await("starting TLS");
    if (const long verdict = SSL_get_verify_result(session); verdict != X509_V_OK) {
      throw Error("its certificate is not trusted: {}; for an authority of your own, give its file",
                  X509_verify_cert_error_string(verdict));
    }
    if (error) throw Unreachable("cannot start TLS: {}", error.message());
  }

  const Endpoint& endpoint_;
  std::stop_token stop_;
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + endpoint_.timeout;
  asio::io_context context_{1};
  Socket socket_{context_};
  std::optional<Secure> secure_;
  std::optional<ErrorCode> outcome_;
  std::size_t moved_ = 0;
};

}  // namespace foreload
