#include "core/http/listener.hpp"

#include <fcntl.h>

#include <array>
#include <set>
#include <vector>

#include "core/text/error.hpp"

#include <boost/asio/ip/v6_only.hpp>

namespace foreload {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto accept_retry = std::chrono::milliseconds(20);
constexpr auto max_lingering = std::chrono::seconds(2);

/// Over all connections. Smaller bodies do not count, since the number of connections bounds them.
constexpr std::size_t max_unread_bytes = 48 << 20;
constexpr std::size_t small_body = 32 << 10;

std::string_view remedy_for(const ErrorCode& error) {
  if (error == asio::error::address_in_use) {
    return "; stop the program that has the port, or choose another";
  }
  if (error == asio::error::access_denied) return "; ports below 1024 need privileges";
  if (error == boost::system::errc::address_not_available) {
    return "; choose an address of this machine";
  }
  return "";
}

/// A program that embeds the agent may start others, and they must not inherit its sockets.
void close_on_exec(int descriptor) {
  fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

void discard_input(std::unique_ptr<Connection> connection, Clock::time_point until) {
  Socket& socket = connection->socket();
  socket.async_wait(Socket::wait_read,
                    [kept = std::move(connection), until](ErrorCode error) mutable {
                      std::array<char, 4096> ignored{};
                      if (!error) kept->socket().read_some(asio::buffer(ignored), error);
                      if ((!error || error == asio::error::would_block) && Clock::now() < until)
                        discard_input(std::move(kept), until);
                    });
}

}  // namespace

void close_gently(std::unique_ptr<Connection> connection) {
  ErrorCode error;
  connection->socket().shutdown(Socket::shutdown_send, error);
  if (!error) discard_input(std::move(connection), Clock::now() + max_lingering);
}

Connection::Connection(Listener& listener, Socket socket)
    : listener_(listener),
      socket_(std::move(socket)),
      progress_at_(Clock::now()),
      place_(listener.open_.insert(listener.open_.end(), this)) {}

Connection::~Connection() {
  close();
}

void Connection::hold(std::shared_ptr<const std::string> body) {
  body_ = std::move(body);
  if (body_->size() <= small_body || !socket_.is_open()) return;
  std::set<const std::string*> counted{body_.get()};  // a cached body is shared
  std::size_t unread = body_->size();
  for (Connection* other : std::vector(listener_.open_.rbegin(), listener_.open_.rend())) {
    const std::string* const held = other->body_.get();
    if (held == nullptr || held->size() <= small_body || counted.contains(held)) continue;
    unread += held->size();
    if (unread > max_unread_bytes) {
      other->close();
    } else {
      counted.insert(held);
    }
  }
}

void Connection::made_progress() {
  body_.reset();
  if (!socket_.is_open()) return;
  progress_at_ = Clock::now();
  listener_.open_.splice(listener_.open_.end(), listener_.open_, place_);
}

void Connection::close() {
  if (!socket_.is_open()) return;
  listener_.open_.erase(place_);
  ErrorCode ignored;
  socket_.close(ignored);
}

Listener::Listener(asio::io_context& context, const Address& address, Limits limits, Serve serve)
    : address_(address),
      limits_(limits),
      serve_(std::move(serve)),
      acceptor_(context.get_executor()),
      retry_timer_(context.get_executor()),
      idle_timer_(context.get_executor()) {
  try {
    asio::ip::tcp::endpoint endpoint(asio::ip::make_address(address.host), address.port);
    // [::] is every address of both families, whatever the system's default, or of the one it has.
    if (endpoint.address() == asio::ip::address_v6::any()) {
      ErrorCode no_ipv6;
      acceptor_.open(endpoint.protocol(), no_ipv6);
      if (no_ipv6) endpoint.address(asio::ip::address_v4::any());
      if (!no_ipv6) acceptor_.set_option(asio::ip::v6_only(false));
    }
    if (!acceptor_.is_open()) acceptor_.open(endpoint.protocol());
    close_on_exec(acceptor_.native_handle());
    acceptor_.set_option(Acceptor::reuse_address(true));
    acceptor_.set_option(asio::ip::tcp::no_delay(true));  // its connections inherit this
    acceptor_.bind(endpoint);
    acceptor_.listen();
    address_.port = acceptor_.local_endpoint().port();
  } catch (const boost::system::system_error& error) {
    throw Error("cannot listen on {}: {}{}", address.text(), error.code().message(),
                remedy_for(error.code()));
  }
  accept();
}

Listener::~Listener() {
  while (!open_.empty()) open_.front()->close();
}

void Listener::accept() {
  acceptor_.async_accept([this](const ErrorCode& error, Socket socket) {
    if (error == asio::error::operation_aborted) return;
    if (!error) {
      accept();
      admit(std::move(socket));
      return;
    }
    // Most likely the process is out of descriptors. Free one if possible, and never spin.
    const bool freed = !open_.empty();
    if (freed) open_.front()->close();
    retry_timer_.expires_after(freed ? Clock::duration() : accept_retry);
    retry_timer_.async_wait([this](const ErrorCode& cancelled) {
      if (!cancelled) accept();
    });
  });
}

void Listener::admit(Socket socket) {
  if (open_.size() >= limits_.connections) open_.front()->close();
  close_on_exec(socket.native_handle());
  ErrorCode ignored;
  socket.non_blocking(true, ignored);
  serve_(std::make_unique<Connection>(*this, std::move(socket)));
  if (!watching_) watch_idle();
}

void Listener::watch_idle() {
  while (!open_.empty() && open_.front()->progress_at_ + limits_.idle <= Clock::now()) {
    open_.front()->close();
  }
  watching_ = !open_.empty();
  if (!watching_) return;
  idle_timer_.expires_at(open_.front()->progress_at_ + limits_.idle);
  idle_timer_.async_wait([this](const ErrorCode& cancelled) {
    if (!cancelled) watch_idle();
  });
}

}  // namespace foreload
