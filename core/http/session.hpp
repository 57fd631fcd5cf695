#pragma once

#include <memory>

#include "core/http/listener.hpp"
#include "core/http/message.hpp"
#include "core/http/tls.hpp"

namespace foreload {

/// Answers HTTP/1.1 requests on the connection until either side closes it.
/// `handler` must outlive the connection's event loop.
void serve_http(std::unique_ptr<Connection> connection, const Tls& tls, const Handler& handler);

}  // namespace foreload
