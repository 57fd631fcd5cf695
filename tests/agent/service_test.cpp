#include "agent/service.hpp"

#include "tests/agent/client.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/fake_node.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
using testing::EndsWith;
using testing::StartsWith;

void ignore(Severity /*severity*/, std::string_view /*line*/) {}

TEST(Service, ServesWhileDevicesAndConfigChangeUnderIt) {
  FakeNode node;
  Config config = node.config();
  config.interval = 10ms;
  config.interfaces = {"*"};
  Service service(config, ignore);
  service.start();
  const Address address = service.http_address().value_or(Address{});

  std::string scrape;
  for (int round = 0; round < 2000 && scrape.find("\"veth40\"") == std::string::npos; ++round) {
    node.sent_per_second = {{"eth0", 1}, {fmt::format("veth{}", std::min(round, 40)), 1}};
    node.run_for(0);
    config.cpu_steal = round % 20 < 10;
    config.models.level = round % 6 < 3 ? 0.8 : 0.9;
    service.reload(config);
    EXPECT_THAT(Client(address).get("/page/history"), StartsWith("HTTP/1.1 200"));
    scrape = Client(address).get("/metrics");
    std::this_thread::sleep_for(10ms);
  }
  EXPECT_THAT(scrape,
              AllOf(HasSubstr("\"veth40\""), HasSubstr("foreload_trend_ratio{signal=\"memory\"")));
}

TEST(Service, AdmitsAndAnswersChecksWhileAScrapeIsHeldUp) {
  const FakeNode node;
  Config config = node.config();
  config.agent_check = config.listen;
  Service service(config, ignore);
  service.start();
  const Address http = service.http_address().value_or(Address{});
  Client scraper(http);
  service.snapshots()->read([&](const Snapshot&) {  // no scrape can finish meanwhile
    scraper.send("GET /metrics HTTP/1.0\r\n\r\n");
    EXPECT_THAT(Client(http).get("/v1/admit"), StartsWith("HTTP/1.1 204"));
    EXPECT_THAT(Client(http).get("/v1/load"), HasSubstr("weight"));
    EXPECT_THAT(Client(service.agent_check_address().value_or(Address{})).rest(), EndsWith("%\n"));
  });
  EXPECT_THAT(scraper.rest(), HasSubstr("foreload_build_info"));
  EXPECT_THAT(Client(http).send("HEAD /metrics HTTP/1.0\r\n\r\n").rest(), EndsWith("\r\n\r\n"));
}

class Servers : public testing::Test {
 protected:
  static constexpr std::size_t large = 25 << 20;

  void start(Server::Limits limits = {}) {
    server = std::make_unique<Server>(limits, ignore);
    address = server->listen_http({"127.0.0.1", 0}, [](const Request& request) {
      if (request.target == "/throw") throw std::runtime_error("a bug");
      if (request.target == "/large") return respond_text(200, std::string(large, 'x'));
      return respond_text(200, fmt::format("<{}>", request.target));
    });
    worker.emplace("test", [this](const std::stop_token& stop) { server->run(stop); });
  }

  std::unique_ptr<Server> server;
  Address address;
  std::optional<Worker> worker;
};

TEST_F(Servers, KeepAConnectionAliveAndSendNoBodyForHead) {
  start();
  const std::string answers =
      Client(address).send("GET /a HTTP/1.1\r\n\r\nHEAD /b HTTP/1.1\r\n\r\n").get("/c");
  EXPECT_THAT(answers, AllOf(HasSubstr("</a>"), Not(HasSubstr("</b>")), EndsWith("</c>")));
}

TEST_F(Servers, RefuseWhatIsMalformedOrTooLarge) {
  start();
  EXPECT_THAT(Client(address).send("\x16\x03\x01 hello\r\n\r\n").rest(),
              StartsWith("HTTP/1.1 400"));
  EXPECT_THAT(Client(address).get("/" + std::string(40'000, 'x')), StartsWith("HTTP/1.1 431"));
  EXPECT_THAT(Client(address).send("POST / HTTP/1.1\r\nContent-Length: 9999999\r\n\r\n").rest(),
              StartsWith("HTTP/1.1 413"));
}

TEST_F(Servers, MakeRoomForANewClientByDroppingTheLongestStalled) {
  start({.connections = 2});
  Client first(address);
  const Client second(address);
  EXPECT_THAT(Client(address).get("/new"), EndsWith("</new>"));
  EXPECT_EQ(first.rest(), "");
}

TEST_F(Servers, DropAClientThatLeavesTooMuchUnread) {
  start();
  Client stalled(address);
  stalled.send("GET /large HTTP/1.0\r\n\r\n");
  EXPECT_THAT(Client(address).get("/small"), EndsWith("</small>"));
  EXPECT_GT(Client(address).get("/large").size(), large);
  EXPECT_LT(stalled.rest().size(), large);
}

TEST_F(Servers, HangUpOnAClientThatNeverFinishes) {
  start({.idle = 50ms});
  EXPECT_EQ(Client(address).send("GET / HT").rest(), "");
}

TEST_F(Servers, OutliveAHandlerThatThrows) {
  start();
  EXPECT_EQ(Client(address).get("/throw"), "");
  EXPECT_THAT(Client(address).get("/next"), EndsWith("</next>"));
}

TEST_F(Servers, SayPlainlyThatAPortIsTaken) {
  start();
  EXPECT_THAT(error_of([&] { Server({}, ignore).listen_http(address, {}); }),
              HasSubstr("cannot listen on " + address.text() + ": Address already in use"));
}

}  // namespace
}  // namespace foreload
