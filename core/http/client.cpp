#include "core/http/client.hpp"

#include "core/http/client_connection.hpp"
// clang-format off
#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/parser.hpp>
// clang-format on

#include "core/runtime/clock.hpp"
#include "core/runtime/read_file.hpp"
#include "core/runtime/version.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

namespace http = boost::beast::http;

constexpr std::size_t max_answer_header = 64 << 10;
constexpr std::size_t read_size = 64 << 10;

std::string base64(const std::string& bytes) {
  std::string text(2 * bytes.size() + 4, '\0');
  text.resize(static_cast<std::size_t>(EVP_EncodeBlock(
      reinterpret_cast<unsigned char*>(text.data()),
      reinterpret_cast<const unsigned char*>(bytes.data()), static_cast<int>(bytes.size()))));
  return text;
}

std::string authorization(const Endpoint& to) {
  // Kubernetes and secret managers replace these files while the agent runs.
  const auto current = [](const std::filesystem::path& file, const std::string& given) {
    return file.empty() ? given : read_secret(file);
  };
  if (!to.token.empty()) return "Bearer " + current(to.token_file, to.token);
  if (!to.user.empty())
    return "Basic " + base64(to.user + ':' + current(to.password_file, to.password));
  return to.url.user.empty() ? "" : "Basic " + base64(to.url.user + ':' + to.url.password);
}

std::string request_of(const Endpoint& to, const Call& call) {
  const bool post = !call.content_type.empty();
  std::string text = fmt::format("{} {} HTTP/1.1\r\n", post ? "POST" : "GET", call.target);
  for (const auto& [name, value] : to.headers) text += fmt::format("{}: {}\r\n", name, value);
  const auto add = [&](std::string_view name, std::string_view value) {
    const auto is_same = [&](const Header& own) { return equal_ignoring_case(own.name, name); };
    if (!value.empty() && std::ranges::none_of(to.headers, is_same))
      text += fmt::format("{}: {}\r\n", name, printable(value));
  };
  add("Host", to.url.authority());
  add("User-Agent", fmt::format("foreload/{}", version));
  add("Accept", "*/*");
  add("Connection", "close");
  add("Authorization", authorization(to));
  add("X-Scope-OrgID", to.tenant);
  add("Content-Type", call.content_type);
  if (post) add("Content-Length", std::to_string(call.body.size()));
  return text + "\r\n" + call.body;
}

/// Takes an answer apart as its bytes come. It keeps no room for a length that is only claimed.
class AnswerParser final : public http::response_parser<http::buffer_body> {
 public:
  AnswerParser() {
    header_limit(max_answer_header);
    body_limit(UINT64_MAX);
    eager(true);
  }

  /// Removes the bytes that it has used.
  void take(std::string& bytes, const Call& call, Answer& answer) {
    // The blank before an absent reason is often left out, and the parser wants it.
    constexpr std::size_t after_status = std::string_view("HTTP/1.1 200").size();
    if (!is_header_done() && bytes.starts_with("HTTP/") && bytes.find('\r') == after_status)
      bytes.insert(after_status, " ");
    std::string body(bytes.size(), '\0');
    get().body() = {body.data(), body.size(), true};
    ErrorCode error;
    while (!bytes.empty() && !is_done() && !error) bytes.erase(0, put(asio::buffer(bytes), error));
    if (error && error != http::error::need_more)
      throw Error("the answer is not HTTP: {}", error.message());
    if (bytes.size() > 2 * max_answer_header)
      throw Error("the answer is not HTTP: a line never ends");

    body.resize(body.size() - get().body().size);
    answer.bytes += body.size();
    if (call.keep_answer) answer.body += body;
    answer.status = get().result_int();
    answer.location = std::string(get()[http::field::location]);
    answer.names_its_host = get().count("X-Server-Hostname") > 0;
  }

  void end() {
    ErrorCode error;
    if (got_some()) put_eof(error);
    if (error || !is_done()) throw Unreachable("it hung up before the end of its answer");
  }
};

Answer read_answer(ClientConnection& connection, const Call& call, Instant sent_at) {
  Answer answer;
  auto parser = std::make_unique<AnswerParser>();
  std::vector<char> piece(read_size);
  std::string unused;
  bool has_begun = false;
  Instant first_at;
  std::size_t first_bytes = 0;
  while (!parser->is_done() && !answer.cut) {
    const std::size_t count = connection.read(piece);
    const Instant now = BootClock::now();
    if (count == 0) {
      parser->end();
      break;
    }
    parser->take(unused.append(piece.data(), count), call, answer);
    while (parser->is_done() && answer.status < 200) {  // such as 103 Early Hints
      parser = std::make_unique<AnswerParser>();
      parser->take(unused, call, answer);
      has_begun = false;
    }
    if (!parser->got_some()) continue;
    if (!std::exchange(has_begun, true)) {
      first_at = now;
      first_bytes = answer.bytes;
    }
    answer.latency = first_at - sent_at;
    answer.later_bytes = answer.bytes - first_bytes;
    answer.later_time = now - first_at;
    answer.cut = answer.bytes >= call.max_bytes && !parser->is_done();
  }
  return answer;
}

}  // namespace

HttpClient::HttpClient(Endpoint endpoint)
    : endpoint_(std::move(endpoint)), resolver_(std::make_shared<Resolver>()) {
  if (!endpoint_.url.secure) return;
  tls_ = std::make_shared<asio::ssl::context>(asio::ssl::context::tls_client);
  SSL_CTX_set_min_proto_version(tls_->native_handle(), TLS1_2_VERSION);
  tls_->set_verify_mode(asio::ssl::verify_peer);
  if (endpoint_.ca_file.empty()) {
    tls_->set_default_verify_paths();
    return;
  }
  open_file(endpoint_.ca_file);
  ErrorCode error;
  tls_->load_verify_file(endpoint_.ca_file, error);
  if (error) throw Error("{} holds no PEM certificate", endpoint_.ca_file.native());
}

Answer HttpClient::send(const Call& call, const std::stop_token& stop) const {
  const std::string request = request_of(endpoint_, call);
  const Instant start = BootClock::now();
  ClientConnection connection(endpoint_, stop);
  connection.open(*resolver_, tls_.get());
  const Instant sent_at = BootClock::now();
  connection.write(request);
  Answer answer = read_answer(connection, call, sent_at);
  answer.whole_time = BootClock::now() - start;
  return answer;
}

}  // namespace foreload
