#include "trackers/dispatch/shedder.hpp"

#include <algorithm>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Each priority's share of the requests is measured over about this many.
constexpr double request_memory = 200;

/// A priority is in use while its fading count is at least this.
constexpr double min_requests = 0.5;

}  // namespace

RequestPriority parse_priority(std::string_view name) {
  constexpr std::array<std::string_view, 3> names{"low", "normal", "high"};
  if (name.empty()) return RequestPriority::normal;
  const auto* const found = std::ranges::find(names, name);
  if (found == names.end())
    throw Error("unknown priority {}; {}", quote(name), suggest(name, names));
  return static_cast<RequestPriority>(found - names.begin());
}

bool Shedder::admit(const Advice& advice, RequestPriority priority) {
  Class& own = classes_[static_cast<std::size_t>(priority)];
  own.requests += 1;
  double all = 0;
  double lower = 0;
  double below_highest = 0;
  for (Class& each : classes_) {
    each.requests = each.requests < 1e-9 ? 0 : each.requests * (1 - 1 / request_memory);
    if (each.requests >= min_requests) below_highest = all;
    all += each.requests;
    if (&each < &own) lower += each.requests;
  }
  const double refused =
      std::max(advice.shed * all, std::min(advice.shed_for_priority * all, below_highest));

  constexpr std::uint32_t golden_ratio = 0x9E3779B9;  // of 2^32
  own.position += golden_ratio;
  return own.position * 0x1p-32 >= (refused - lower) / own.requests;
}

}  // namespace foreload
