#include "core/http/resolver.hpp"

#include <netdb.h>

#include <array>

#include "core/http/client.hpp"

namespace foreload {

std::optional<std::vector<std::string>> Resolver::resolve(const std::string& host, Duration timeout,
                                                          const std::stop_token& stop) {
  const auto lookup = call_.run(
      "foreload-dns", [host] { return look_up(host); }, timeout, stop);
  if (!lookup) return std::nullopt;
  if (lookup->status != 0)
    throw Unreachable("cannot look up {}: {}", host, gai_strerror(lookup->status));
  return lookup->addresses;
}

Resolver::Lookup Resolver::look_up(const std::string& host) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  Lookup lookup{getaddrinfo(host.c_str(), nullptr, &hints, &first)};
  if (lookup.status != 0) return lookup;
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> list(first, freeaddrinfo);
  for (const addrinfo* each = first; each != nullptr; each = each->ai_next) {
    std::array<char, NI_MAXHOST> text{};
    if (getnameinfo(each->ai_addr, each->ai_addrlen, text.data(), text.size(), nullptr, 0,
                    NI_NUMERICHOST) == 0)
      lookup.addresses.emplace_back(text.data());
  }
  return lookup;
}

}  // namespace foreload
