#pragma once

#include <chrono>
#include <functional>
#include <list>
#include <memory>
#include <string>

#include "core/http/address.hpp"
#include "core/http/asio.hpp"

namespace foreload {

class Listener;

/// An accepted socket, counted by its listener for as long as it lives.
class Connection {
 public:
  Connection(Listener& listener, Socket socket);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  Socket& socket() { return socket_; }

  /// Notes a finished exchange. Single bytes do not count, or a slow client could stay for ever.
  void made_progress();

  /// Keeps an answer's body until the exchange has finished. If too much is then unread, the
  /// connections that have been idle longest lose theirs.
  void hold(std::shared_ptr<const std::string> body);

 private:
  friend class Listener;

  void close();

  Listener& listener_;
  Socket socket_;
  std::chrono::steady_clock::time_point progress_at_;
  std::list<Connection*>::iterator place_;
  std::shared_ptr<const std::string> body_;
};

/// Ends our side, and discards input until the client ends its own or has sent for too long.
/// Closing with input unread would reset the connection, and the client could lose our answer.
void close_gently(std::unique_ptr<Connection> connection);

/// Accepts connections on one port and keeps their number and idleness within limits.
///
/// At the limit the connection that has been idle longest makes way for the new one, so stalled
/// clients cannot lock out a scrape.
class Listener {
 public:
  struct Limits {
    std::size_t connections;
    std::chrono::milliseconds idle;
  };
  using Serve = std::function<void(std::unique_ptr<Connection>)>;

  /// Throws Error if it cannot listen.
  Listener(asio::io_context& context, const Address& address, Limits limits, Serve serve);
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  /// With the port that the system chose, if it was asked to.
  [[nodiscard]] const Address& address() const { return address_; }

 private:
  friend class Connection;

  void accept();
  void admit(Socket socket);
  void watch_idle();

  Address address_;
  Limits limits_;
  Serve serve_;
  Acceptor acceptor_;
  Timer retry_timer_;
  Timer idle_timer_;
  bool watching_ = false;
  std::list<Connection*> open_;  ///< longest idle first
};

}  // namespace foreload
