#pragma once

#include <chrono>
#include <memory>

#include "exporters/http/message.hpp"
#include "exporters/http/tls.hpp"
#include "runtime/log.hpp"
#include "text/address.hpp"

namespace foreload {

/// The agent's listeners, on one event loop. This header keeps Asio out of the rest of the code.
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

  /// Likewise. Each client is sent one short line at once, whatever it says, and is then let go.
  Address listen_line(const Address& address, std::function<std::string()> line);

  /// For HTTP connections from now on. Call while it is not running.
  void use_tls(Tls tls);

  /// Serves on the calling thread until `stop`, which any thread may call.
  void run();
  void stop();

  /// Undoes `stop`, so that `run` serves the same connections again.
  void resume();

 private:
  struct Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace foreload
