#pragma once

#include <memory>
#include <stop_token>

#include "core/http/endpoint.hpp"
#include "core/text/error.hpp"

namespace boost::asio::ssl {
class context;  // NOLINT(readability-identifier-naming): Asio's name
}

namespace foreload {

class Resolver;

/// An Error that trying again may cure: no connection, no answer in time, or half of one.
class Unreachable : public Error {
 public:
  using Error::Error;
};

struct Call {
  std::string target;
  std::size_t max_bytes = 0;        ///< of the answer's body; reading stops there
  std::string_view content_type{};  ///< with one it is a POST
  std::string body{};
  bool keep_answer = true;
};

struct Answer {
  unsigned status = 0;
  std::string location;
  bool names_its_host = false;  ///< it has an X-Server-Hostname header
  std::string body;
  std::size_t bytes = 0;  ///< of the body, kept or not
  bool cut = false;       ///< at `max_bytes`

  Seconds whole_time{};  ///< from before the name was looked up
  Seconds latency{};     ///< from sending the request to the first byte of the final answer
  /// The body's bytes that came after the first read, and the time that they took.
  std::size_t later_bytes = 0;
  Seconds later_time{};
};

/// Makes HTTP/1.1 requests one at a time, each over a new connection. It checks
/// certificates and names, follows no redirect, and uses no proxy.
class HttpClient {
 public:
  /// Throws Error if the file of authorities cannot be used.
  explicit HttpClient(Endpoint endpoint);

  [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }

  /// Any status is an answer. Throws Unreachable, or Error for a wrong certificate or protocol.
  [[nodiscard]] Answer send(const Call& call, const std::stop_token& stop = {}) const;

 private:
  Endpoint endpoint_;
  std::shared_ptr<Resolver> resolver_;
  std::shared_ptr<boost::asio::ssl::context> tls_;  ///< null for plain HTTP
};

}  // namespace foreload
