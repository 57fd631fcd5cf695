#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/signals/signal.hpp"

namespace re2 {
class RE2;
}

namespace foreload {

/// One of PromQL's `=`, `!=`, `=~` and `!~`.
struct LabelMatcher {
  std::string name;
  std::string value;
  bool negated = false;
  std::shared_ptr<const re2::RE2> pattern{};  ///< null unless the value is a regular expression

  /// A label that is absent is empty.
  [[nodiscard]] bool matches(const Labels& labels) const;
};

struct ReadQuery {
  // In Unix milliseconds. Both are included.
  std::int64_t start = 0;
  std::int64_t end = 0;
  std::vector<LabelMatcher> matchers;
};

/// Limits the processor time that one request takes on the calling thread. No limit on a pattern's
/// size could: a list of a thousand hosts is long and quick, and `(.?){1000}` is short and slow.
class CpuBudget {
 public:
  /// Throws Error once the time is used up.
  void check() const;

 private:
  static std::chrono::nanoseconds thread_time();

  std::chrono::nanoseconds began_ = thread_time();
};

/// Unpacks and decodes a `prometheus.ReadRequest`. Throws Error if it is malformed or too large.
std::vector<ReadQuery> parse_read_request(std::string_view body, const CpuBudget& budget);

}  // namespace foreload
