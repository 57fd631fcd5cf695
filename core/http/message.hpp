#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace foreload {

/// What the routes need of a request. The views last until the request has been answered.
struct Request {
  std::string_view method = "GET";  ///< HEAD arrives as GET
  std::string_view target;
  std::string_view accept_encoding{};
  std::string_view authorization{};
  std::string_view body{};
  bool from_browser = false;  ///< it has an Origin header, as every write from a web page has
  bool from_loopback = true;
  bool from_proxy = false;  ///< it has a header by which a proxy names the real client
};

struct Response;

/// To be called once, from any thread.
using Reply = std::function<void(Response)>;

struct Response {
  unsigned status = 200;
  std::string_view content_type;
  std::shared_ptr<const std::string> body;  ///< shared, so that a cached one is never copied
  std::string_view extra_header{};          ///< such as `Allow: GET`

  /// If it is set, the rest is not. It is called at once, and the answer is sent when it replies.
  std::function<void(Reply)> later{};
};

using Handler = std::function<Response(const Request&)>;

inline Response respond(unsigned status, std::string_view content_type, std::string body) {
  return {status, content_type, std::make_shared<const std::string>(std::move(body))};
}

inline Response respond_text(unsigned status, std::string body) {
  return respond(status, "text/plain; charset=utf-8", std::move(body));
}

inline Response respond_later(std::function<void(Reply)> later) {
  return {.content_type = {}, .body = {}, .later = std::move(later)};
}

}  // namespace foreload
