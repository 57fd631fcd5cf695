#include "core/http/server.hpp"

#include <fmt/core.h>

#include <list>

#include "core/http/session.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {

struct Server::Loop {
  Listener::Limits limits;
  Log log;
  Synchronized<Tls> tls{};
  asio::io_context context{1};
  std::list<Listener> listeners{};
};

Server::Server(Limits limits, Log log)
    : loop_(new Loop{{limits.connections, limits.idle}, std::move(log)}) {}

Server::~Server() = default;

Address Server::listen_http(const Address& address, Handler handler) {
  auto serve = [this, handler = std::move(handler)](std::unique_ptr<Connection> connection) {
    serve_http(std::move(connection), loop_->tls.get(), handler);
  };
  return loop_->listeners.emplace_back(loop_->context, address, loop_->limits, std::move(serve))
      .address();
}

Address Server::listen_line(const Address& address, std::function<std::string()> line) {
  auto serve = [line = std::move(line)](std::unique_ptr<Connection> connection) {
    ErrorCode error;  // a new socket has room for a line, so the write is whole or fails
    connection->socket().write_some(asio::buffer(line()), error);
    // A balancer's own line has mostly come by now, and then there is nothing to wait for.
    std::array<char, 256> said{};
    const std::size_t size = error ? 0 : connection->socket().read_some(asio::buffer(said), error);
    if (size == 0 || said[size - 1] != '\n') close_gently(std::move(connection));
  };
  return loop_->listeners.emplace_back(loop_->context, address, loop_->limits, std::move(serve))
      .address();
}

void Server::use_tls(Tls tls) {
  loop_->tls.set(std::move(tls));
}

void Server::run(const std::stop_token& stop) {
  const std::stop_callback on_stop(stop, [this] { loop_->context.stop(); });
  while (!loop_->context.stopped()) {
    try {
      loop_->context.run();
    } catch (const std::exception& error) {  // it has cost one connection; the others go on
      loop_->log(Severity::error, fmt::format("a request failed: {}", error.what()));
    }
  }
  loop_->listeners.clear();
}

}  // namespace foreload
