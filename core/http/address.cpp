#include "core/http/address.hpp"

#include <arpa/inet.h>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Address Address::parse(std::string_view text) {
  text = trim(text);
  const auto colon = text.rfind(':');
  if (colon == std::string_view::npos) {
    throw Error("{} is not HOST:PORT; write one like 127.0.0.1:19180", quote(text));
  }
  const auto port = to_number<std::uint16_t>(text.substr(colon + 1));
  if (!port) throw Error("{} has no valid port; choose one from 0 to 65535", quote(text));

  std::string host(text.substr(0, colon));
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  if (host.empty()) host = "0.0.0.0";
  if (equal_ignoring_case(host, "localhost")) host = "127.0.0.1";
  in6_addr parsed{};
  if (inet_pton(bracketed ? AF_INET6 : AF_INET, host.c_str(), &parsed) != 1) {
    throw Error("{} is not an IP address; write one like 127.0.0.1, 0.0.0.0 or [::1]", quote(host));
  }
  return {host, *port};
}

std::string Address::text() const {
  return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port)
                                             : fmt::format("[{}]:{}", host, port);
}

}  // namespace foreload
