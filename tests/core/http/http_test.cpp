#include "core/http/access.hpp"
#include "core/http/endpoint.hpp"
#include "core/http/gzip.hpp"
#include "core/http/target.hpp"
#include "tests/support/checks.hpp"

namespace foreload {
namespace {

using testing::Pair;

TEST(Gzip, IsUsedOnlyWhereItIsAccepted) {
  for (const auto* header : {"gzip", "deflate, GZIP", "br;q=1.0, gzip ; q=0.5"}) {
    EXPECT_TRUE(accepts_gzip(header)) << header;
  }
  for (const auto* header : {"", "identity", "gzip;q=0", "br, gzip;q=0.0", "x-gzipped"}) {
    EXPECT_FALSE(accepts_gzip(header)) << header;
  }
}

TEST(Credentials, MatchOnlyTheWholeSecret) {
  const Credentials credentials{"tok", "ops", "pw"};
  // In Base64: ops:pw, and anyone:tok.
  for (const auto* header :
       {"Bearer tok", "bearer  tok ", "Basic b3BzOnB3", "Basic YW55b25lOnRvaw=="}) {
    EXPECT_TRUE(credentials.match(header)) << header;
  }
  // In Base64: other:pw, and ops: with no password.
  for (const auto* header : {"", "tok", "Bearer ", "Bearer to", "Bearer pw",
                             "Basic b3RoZXI6cHc=", "Basic b3BzOg==", "Basic ="}) {
    EXPECT_FALSE(credentials.match(header)) << header;
  }
  EXPECT_FALSE((Credentials{"", "ops", "pw"}).match("Bearer "));
}

TEST(Url, IsTakenApartAndShownWithoutItsSecrets) {
  const Url url = Url::parse(" HTTPS://me:p%40ss@[::1]:8443/a b/?key=secret#part ");
  EXPECT_EQ(std::tuple(url.secure, url.host, url.port, url.user, url.password),
            std::tuple(true, "::1", 8443, "me", "p@ss"));
  EXPECT_EQ(url.under("/api"), "/a%20b/api?key=secret");
  EXPECT_EQ(url.shown(), "https://[::1]:8443/a%20b/");
  EXPECT_EQ(Url::parse("http://example.org").shown(), "http://example.org/");
  EXPECT_EQ(Url::parse("http://example.org/\r\nX: y").target, "/%0D%0AX:%20y");
  for (const auto* wrong : {"example.org", "ftp://me:secret@h/", "http://", "http://h:0",
                            "http://h:x", "http://[::1", "http://a b/"})
    EXPECT_THAT(error_of([&] { Url::parse(wrong); }),
                AllOf(HasSubstr("the URL"), Not(HasSubstr("secret"))))
        << wrong;
}

TEST(Target, DecodesItsQuery) {
  const Target target("/v1/forecast?signal=a%2Fb+c&&odd=%zz%4&flag");
  EXPECT_EQ(target.path, "/v1/forecast");
  EXPECT_THAT(target.query,
              ElementsAre(Pair("flag", ""), Pair("odd", "%zz%4"), Pair("signal", "a/b c")));
}

}  // namespace
}  // namespace foreload
