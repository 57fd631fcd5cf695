#include "core/http/server.hpp"

#include <fmt/core.h>

#include <list>

#include "core/http/session.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {
namespace {

constexpr auto line_retry = std::chrono::milliseconds(20);

void say_line(const Server::Line& line, std::unique_ptr<Connection> connection) {
  Socket& socket = connection->socket();
  const std::string text = line();
  if (text.empty()) {
    const auto timer = std::make_shared<Timer>(socket.get_executor(), line_retry);
    timer->async_wait([timer, &line, kept = std::move(connection)](ErrorCode) mutable {
      if (kept->socket().is_open()) say_line(line, std::move(kept));
    });
    return;
  }
  ErrorCode error;  // a new socket has room for a line, so the write is whole or fails
  socket.write_some(asio::buffer(text), error);
  // A balancer's own line has mostly come by now, and then there is nothing to wait for.
  std::array<char, 256> said{};
  const std::size_t size = error ? 0 : socket.read_some(asio::buffer(said), error);
  if (size == 0 || said[size - 1] != '\n') close_gently(std::move(connection));
}

}  // namespace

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

Address Server::listen_line(const Address& address, Line line) {
  auto serve = std::bind_front(say_line, std::move(line));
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
