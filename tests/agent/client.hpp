#pragma once

#include <arpa/inet.h>
#include <sys/socket.h>

#include <array>
#include <string>

#include "core/http/address.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {

/// A blocking connection to a port on loopback.
class Client {
 public:
  explicit Client(const Address& address) : socket_(socket(AF_INET, SOCK_STREAM, 0)) {
    const timeval timeout{.tv_sec = 20, .tv_usec = 0};
    setsockopt(socket_.get(), SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    const sockaddr_in to{AF_INET, htons(address.port), {htonl(INADDR_LOOPBACK)}, {}};
    if (connect(socket_.get(), reinterpret_cast<const sockaddr*>(&to), sizeof to) != 0) {
      throw Error("cannot connect: {}", system_reason());
    }
  }

  Client& send(std::string_view text) {
    ::send(socket_.get(), text.data(), text.size(), MSG_NOSIGNAL);
    return *this;
  }

  /// All that arrives until the server hangs up. Throws Error if it never does.
  std::string rest() {
    std::string text;
    std::array<char, 4096> buffer{};
    for (ssize_t count = 0; (count = read(socket_.get(), buffer.data(), buffer.size())) != 0;) {
      if (count < 0 && errno == ECONNRESET) break;
      if (count < 0) throw Error("no end to the answer: {}", system_reason());
      text.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return text;
  }

  std::string get(std::string_view target) {
    return send(fmt::format("GET {} HTTP/1.0\r\n\r\n", target)).rest();
  }

 private:
  Descriptor socket_;
};

}  // namespace foreload
