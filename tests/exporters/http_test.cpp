#include "exporters/http/gzip.hpp"
#include "exporters/http/target.hpp"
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

TEST(Target, DecodesItsQuery) {
  const Target target("/v1/forecast?signal=a%2Fb+c&&odd=%zz%4&flag");
  EXPECT_EQ(target.path, "/v1/forecast");
  EXPECT_THAT(target.query,
              ElementsAre(Pair("flag", ""), Pair("odd", "%zz%4"), Pair("signal", "a/b c")));
}

}  // namespace
}  // namespace foreload
