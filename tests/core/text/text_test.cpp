#include <array>

#include "core/http/address.hpp"
#include "core/text/duration.hpp"
#include "core/text/encoding.hpp"
#include "core/text/spec.hpp"
#include "core/text/strings.hpp"
#include "tests/support/checks.hpp"

namespace foreload {
namespace {

using namespace std::literals;

TEST(Duration, ReadsAndWritesAsPrometheusDoes) {
  for (const auto* text : {"500ms", "30s", "2m", "1m30s", "1h", "7d", "1s500ms"}) {
    EXPECT_EQ(format_duration(parse_duration(text)), text);
  }
  EXPECT_EQ(parse_duration("1.5 H"), 90min);
  EXPECT_EQ(format_duration(120s), "2m");
}

TEST(Duration, RefusesWhatIsNotOne) {
  for (const auto* text : {"", "5", "s", "-1s", "1x", "1.2.3s", "1s!"}) {
    EXPECT_THAT(error_of([&] { parse_duration(text); }), HasSubstr("is not a duration")) << text;
  }
  for (const auto* text : {"0s", "99999999999999999999d"}) {
    EXPECT_THAT(error_of([&] { parse_duration(text); }), HasSubstr("out of range")) << text;
  }
}

TEST(Horizon, IsStepsOrTheNearestStepsToADuration) {
  EXPECT_EQ(Horizon::parse("30").steps(5s), 30);
  EXPECT_EQ(Horizon::parse("30s").steps(5s), 6);
  EXPECT_EQ(Horizon::parse("1s").steps(5s), 1);
  for (const auto* text : {"0", "-3", "2.5", "nan", "100001"}) {
    EXPECT_THAT(error_of([&] { Horizon::parse(text); }), HasSubstr("out of range")) << text;
  }
  EXPECT_THAT(error_of([] { (void)Horizon::parse("7d").steps(1s); }), HasSubstr("604800 steps"));
}

TEST(Address, TakesTheUsualSpellings) {
  EXPECT_EQ(Address::parse("localhost:80").text(), "127.0.0.1:80");
  EXPECT_EQ(Address::parse(":80").text(), "0.0.0.0:80");
  EXPECT_EQ(Address::parse("[::1]:0").text(), "[::1]:0");
  EXPECT_THAT(error_of([] { Address::parse("19180"); }), HasSubstr("HOST:PORT"));
  EXPECT_THAT(error_of([] { Address::parse("127.0.0.1:65536"); }), HasSubstr("no valid port"));
  EXPECT_THAT(error_of([] { Address::parse("web1:80"); }), HasSubstr("not an IP address"));
}

TEST(Spec, NamesTheKeyAndTheRemedy) {
  Spec spec("TAR: q = 7, gama=2");
  EXPECT_EQ(spec.name(), "tar");
  EXPECT_EQ(spec.count("q", 1, 9), 7);
  EXPECT_EQ(spec.text("gamma"), std::nullopt);
  EXPECT_EQ(error_of([&] { spec.count("q", 1, 5); }),
            R"(tar: q must be a whole number from 1 to 5, not "7")");
  EXPECT_EQ(error_of([&] { spec.reject_unknown_keys(); }),
            R"(tar has no parameter "gama"; did you mean "gamma"?)");
  EXPECT_THAT(error_of([] { return Spec("ema:n"); }), HasSubstr("not key=value"));
  EXPECT_THAT(error_of([] { return Spec("ema:n=1,n=2"); }), HasSubstr("twice"));
}

TEST(Suggest, OffersTheNearestWordOrElseAll) {
  const std::array known{"horizons"sv, "listen"sv};
  EXPECT_EQ(suggest("horizonz", known), R"(did you mean "horizons"?)");
  EXPECT_EQ(suggest("port", known), R"(choose "horizons" or "listen")");
}

TEST(Encoding, PrintableKeepsTextAndEscapesTheRest) {
  EXPECT_EQ(printable("réseau 網 😀\"\\"), "réseau 網 😀\"\\");
  EXPECT_EQ(printable("a\xFF\n"), "a%FF%0A");
  EXPECT_EQ(printable("\xC0\x80\xED\xA0\x80\xE2\x82"), "%C0%80%ED%A0%80%E2%82");
}

TEST(Encoding, FoldsCaseInAnyAlphabet) {
  EXPECT_EQ(case_folded("TEMPÉRATURE ЦП 網"), L"température цп 網");
}

TEST(Encoding, ReadsMarkedAndLegacyText) {
  EXPECT_EQ(to_utf8("\xEF\xBB\xBFz"), "z");
  EXPECT_EQ(to_utf8("\xFF\xFEz\0\xE9\0"sv), "zé");
  EXPECT_EQ(to_utf8("\0z\0y"sv), "zy");
  EXPECT_EQ(to_utf8("\x80 \xE9"), "€ é");
}

TEST(Encoding, DecoderJoinsACharacterCutBetweenPieces) {
  Decoder decoder("UTF-16LE");
  std::string text;
  for (const char byte : "\x3D\xD8\x00\xDE"sv) decoder.decode({&byte, 1}, text);
  EXPECT_EQ(text, "😀");
}

}  // namespace
}  // namespace foreload
