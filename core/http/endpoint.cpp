#include "core/http/endpoint.hpp"

#include <algorithm>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

std::uint16_t usual_port(bool secure) {
  return secure ? 443 : 80;
}

// No message repeats the URL, which may hold a password.
[[noreturn]] void reject(std::string_view problem) {
  throw Error("the URL {}; write one like https://example.org:8443/path", problem);
}

void read_host_and_port(std::string_view text, Url& url) {
  const bool bracketed = text.starts_with('[');
  if (bracketed && text.find(']') == std::string_view::npos) reject("has no closing bracket");
  if (bracketed) text.remove_prefix(1);
  url.host = take_until(text, bracketed ? ']' : ':');
  if (bracketed && text.starts_with(':')) text.remove_prefix(1);
  if (url.host.empty() || percent_encoded(url.host, "-._:") != url.host)
    reject("needs a host, in ASCII");
  url.port = text.empty() ? usual_port(url.secure) : to_number<std::uint16_t>(text).value_or(0);
  if (url.port == 0) reject("needs a port from 1 to 65535, or none");
}

}  // namespace

Url Url::parse(std::string_view text) {
  text = trim(text);
  text = take_until(text, '#');
  const std::string_view scheme = take_until(text, ':');
  if (!is_one_of(scheme, {"http", "https"}) || !text.starts_with("//"))
    reject("must start with http:// or https://");
  text.remove_prefix(2);

  Url url;
  url.secure = is_one_of(scheme, {"https"});
  std::string_view authority = take_while(text, [](char c) { return c != '/' && c != '?'; });
  if (const auto at = authority.rfind('@'); at != std::string_view::npos) {
    std::string_view secret = authority.substr(0, at);
    url.user = percent_decoded(take_until(secret, ':'));
    url.password = percent_decoded(secret);
    authority.remove_prefix(at + 1);
  }
  read_host_and_port(authority, url);
  url.target = (text.starts_with('/') ? "" : "/") + percent_encoded(text, "-._~%/?:@!$&'()*+,;=[]");
  return url;
}

std::string Url::authority() const {
  const std::string name = host.find(':') == std::string::npos ? host : '[' + host + ']';
  return port == usual_port(secure) ? name : fmt::format("{}:{}", name, port);
}

std::string Url::shown() const {
  return fmt::format("{}://{}{}", secure ? "https" : "http", authority(),
                     target.substr(0, target.find('?')));
}

std::string Url::under(std::string_view route) const {
  const std::size_t query = std::min(target.find('?'), target.size());
  std::string_view path = std::string_view(target).substr(0, query);
  while (path.ends_with('/')) path.remove_suffix(1);
  return fmt::format("{}{}{}", path, route, target.substr(query));
}

Header Header::checked(std::string_view name, std::string_view value) {
  const auto is_token = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("!#$%&'*+-.^_`|~").find(c) != std::string_view::npos;
  };
  if (name.empty() || !std::ranges::all_of(name, is_token))
    throw Error("write a header like \"THANOS-TENANT: shop\"");
  if (is_one_of(name, {"Connection", "Content-Length", "Content-Type", "Transfer-Encoding",
                       "Accept-Encoding"}))
    throw Error("the header {} cannot be changed", name);
  value = trim(value);
  if (value.empty() || printable(value) != value)
    throw Error("the header {} needs a value, on one line", name);
  return {std::string(name), std::string(value)};
}

std::string percent_encoded(std::string_view text, std::string_view kept) {
  std::string encoded;
  for (const char c : text) {
    const bool plain = is_letter(c) || is_digit(c) || kept.find(c) != std::string_view::npos;
    encoded += plain ? std::string{c} : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

}  // namespace foreload
