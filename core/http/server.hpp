#pragma once

#include <chrono>
#include <memory>
#include <stop_token>

#include "core/http/address.hpp"
#include "core/http/message.hpp"
#include "core/http/tls.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

/// Listeners, on one event loop. This header keeps Asio out of the rest of the code.
class Server {
 public:
  struct Limits {
    /// Well under the usual limit of 1,024 descriptors.
    std::size_t connections = 512;
    /// Longer than a one-minute scrape interval, so that Prometheus keeps its connection.
    std::chrono::milliseconds idle = std::chrono::seconds(90);
  };

  Server(Limits limits, Log log);
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// Call before `run`. Returns the address with its actual port. Throws Error.
  Address listen_http(const Address& address, Handler handler);

  using Line = std::function<std::string()>;

  /// Likewise. Each client is sent one short line, whatever it says, and is then let go. It waits
  /// for as long as the line is empty.
  Address listen_line(const Address& address, Line line);

  /// For HTTP connections from now on. Any thread may call it.
  void use_tls(Tls tls);

  /// Serves on the calling thread until the stop, and then closes its ports and connections.
  void run(const std::stop_token& stop);

 private:
  struct Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace foreload
