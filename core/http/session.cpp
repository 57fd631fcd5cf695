#include "core/http/session.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/asio/post.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <optional>

namespace foreload {
namespace {

namespace http = boost::beast::http;

constexpr std::uint32_t max_header = 16 << 10;
constexpr std::uint64_t max_body = 64 << 10;

/// The page loads nothing from elsewhere, and nothing here may be cached or guessed at.
constexpr std::string_view common_headers =
    "Cache-Control: no-store\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Vary: Accept-Encoding\r\n"
    "Content-Security-Policy: default-src 'self'; img-src data:\r\n";

std::string_view view(boost::beast::string_view text) {
  return {text.data(), text.size()};
}

/// The answer to a request that could not be read, unless the client has simply gone.
std::optional<Response> refusal_for(const ErrorCode& error) {
  if (error == http::error::header_limit) {
    return respond_text(431, fmt::format("headers are over {} bytes\n", max_header));
  }
  if (error == http::error::body_limit) {
    return respond_text(413, fmt::format("the body is over {} bytes\n", max_body));
  }
  const bool malformed = error.category() == make_error_code(http::error::bad_method).category() &&
                         error != http::error::end_of_stream &&
                         error != http::error::partial_message;
  if (malformed) return respond_text(400, fmt::format("not HTTP: {}\n", error.message()));
  return std::nullopt;
}

bool is_loopback(const Socket& socket) {
  ErrorCode gone;
  const auto peer = socket.remote_endpoint(gone).address();
  if (peer.is_v6() && peer.to_v6().is_v4_mapped()) {
    return asio::ip::make_address_v4(asio::ip::v4_mapped, peer.to_v6()).is_loopback();
  }
  return peer.is_loopback();
}

using Secure = asio::ssl::stream<Socket&>;

/// `Stream` is `Socket&` or `Secure`.
template <class Stream>
class Session : public std::enable_shared_from_this<Session<Stream>> {
 public:
  /// A session keeps its TLS settings, since a reload replaces the server's.
  template <class... Context>
  Session(std::unique_ptr<Connection> connection, const Handler& handler, Tls tls,
          Context&... context)
      : connection_(std::move(connection)),
        tls_(std::move(tls)),
        stream_(connection_->socket(), context...),
        handler_(handler),
        from_loopback_(is_loopback(connection_->socket())) {}

  void start() {
    if constexpr (secure) {
      stream_.async_handshake(Secure::server, then(&Session::next_request));
    } else {
      read();
    }
  }

 private:
  static constexpr bool secure = std::is_same_v<Stream, Secure>;

  void read() {
    parser_.emplace();
    parser_->header_limit(max_header);
    parser_->body_limit(max_body);
    http::async_read_header(stream_, buffer_, *parser_, then(&Session::invite_body));
  }

  /// Some clients wait to be told before they send a body.
  void invite_body(const ErrorCode& error) {
    if (error || !parser_ || parser_->is_done()) {
      answer(error);
    } else if (boost::beast::iequals(parser_->get()[http::field::expect], "100-continue")) {
      head_ = "HTTP/1.1 100 Continue\r\n\r\n";
      send({}, &Session::read_body);
    } else {
      read_body(error);
    }
  }

  void read_body(const ErrorCode& error) {
    if (!error && parser_) http::async_read(stream_, buffer_, *parser_, then(&Session::answer));
  }

  using Step = void (Session::*)(const ErrorCode&);

  /// One handler type for every operation, so that each is compiled once.
  struct Continuation {
    std::shared_ptr<Session> session;
    Step step;
    void operator()(const ErrorCode& error, std::size_t /*bytes*/ = 0) const {
      ((*session).*step)(error);
    }
  };

  Continuation then(Step step) { return {this->shared_from_this(), step}; }

  void answer(const ErrorCode& error) {
    if (error || !parser_) {
      if (auto refusal = refusal_for(error)) write(*refusal, false, true);
      return;
    }
    const auto& request = parser_->get();
    const bool head = request.method() == http::verb::head;
    const Response response =
        handler_({.method = head ? "GET" : view(request.method_string()),
                  .target = view(request.target()),
                  .accept_encoding = view(request[http::field::accept_encoding]),
                  .authorization = view(request[http::field::authorization]),
                  .body = request.body(),
                  .from_browser = request.count(http::field::origin) > 0,
                  .from_loopback = from_loopback_,
                  .from_proxy = request.count(http::field::forwarded) +
                                    request.count("X-Forwarded-For") + request.count("X-Real-IP") >
                                0});
    if (response.later) {
      response.later(reply(request.keep_alive(), !head));
    } else {
      write(response, request.keep_alive(), !head);
    }
  }

  /// It hands the session back to this thread, which alone may use or end it.
  Reply reply(bool keep_alive, bool with_body) {
    return [session = this->shared_from_this(), loop = connection_->socket().get_executor(),
            keep_alive, with_body](Response response) mutable {
      asio::post(loop, [session = std::move(session), response = std::move(response), keep_alive,
                        with_body] { session->write(response, keep_alive, with_body); });
    };
  }

  void write(const Response& response, bool keep_alive, bool with_body) {
    head_.clear();
    const auto out = std::back_inserter(head_);
    fmt::format_to(out, "HTTP/1.1 {} {}\r\n{}Connection: {}\r\n", response.status,
                   view(http::obsolete_reason(http::int_to_status(response.status))),
                   common_headers, keep_alive ? "keep-alive" : "close");
    if (response.status != 204) {
      fmt::format_to(out, "Content-Type: {}\r\nContent-Length: {}\r\n", response.content_type,
                     response.body->size());
    }
    if (!response.extra_header.empty()) fmt::format_to(out, "{}\r\n", response.extra_header);
    head_ += "\r\n";

    connection_->hold(response.body);
    send(asio::buffer(*response.body, with_body ? response.body->size() : 0),
         keep_alive ? &Session::next_request : &Session::hang_up);
  }

  void send(asio::const_buffer body, Step next) {
    const std::array<asio::const_buffer, 2> parts{asio::buffer(head_), body};
    asio::async_write(stream_, parts, then(next));
  }

  void next_request(const ErrorCode& error) {
    if (error) return;
    connection_->made_progress();
    read();
  }

  void hang_up(const ErrorCode& error) {
    if (error) return;
    if constexpr (secure) {
      stream_.async_shutdown(then(&Session::close));
    } else {
      close(error);
    }
  }

  void close(const ErrorCode& /*error*/) { close_gently(std::move(connection_)); }

  std::unique_ptr<Connection> connection_;
  Tls tls_;
  Stream stream_;
  const Handler& handler_;
  bool from_loopback_;
  boost::beast::flat_buffer buffer_{max_header + max_body};
  std::optional<http::request_parser<http::string_body>> parser_;
  std::string head_;
};

}  // namespace

void serve_http(std::unique_ptr<Connection> connection, const Tls& tls, const Handler& handler) {
  if (tls) {
    std::make_shared<Session<Secure>>(std::move(connection), handler, tls, *tls)->start();
  } else {
    std::make_shared<Session<Socket&>>(std::move(connection), handler, tls)->start();
  }
}

}  // namespace foreload
