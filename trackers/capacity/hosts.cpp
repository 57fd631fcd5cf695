#include "trackers/capacity/hosts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreload {
namespace {

/// Two machines of one model differ a little in their memory.
constexpr double alike = 1.03;

}  // namespace

Hosts::Hosts(std::vector<double> sizes) : sizes_(std::move(sizes)) {
  if (std::ranges::any_of(sizes_, [](double size) { return std::isnan(size); })) {
    std::ranges::fill(sizes_, NAN);
  } else {
    std::ranges::sort(sizes_);
  }
}

double Hosts::capacity(std::size_t lost) const {
  if (sizes_.empty() || std::isnan(sizes_.front())) return NAN;
  const auto left = std::span(sizes_).first(count() - std::min(lost, count()));
  return std::accumulate(left.begin(), left.end(), 0.0);
}

double Hosts::commonest_size() const {
  double commonest = NAN;
  std::ptrdiff_t most = 0;
  for (auto size = sizes_.begin(); size != sizes_.end() && !std::isnan(*size); ++size) {
    const std::ptrdiff_t like_it = std::upper_bound(size, sizes_.end(), alike * *size) - size;
    if (like_it <= most) continue;
    most = like_it;
    commonest = *size;
  }
  return commonest;
}

bool Hosts::are_alike() const {
  return sizes_.empty() || !(sizes_.back() > alike * sizes_.front());
}

double Hosts::needed_for(double needed, std::size_t lost, bool moves) const {
  const double working = std::ceil(needed / commonest_size() - 1e-9);
  if (std::isnan(working)) return NAN;
  const auto spare = static_cast<double>(lost);
  return std::max(working + (moves ? spare : 0), spare + 1);
}

double Hosts::headroom(std::span<const double> following, std::span<const double> fixed,
                       double target, std::size_t lost) const {
  const double limit = target * capacity(lost);
  if (std::isnan(limit)) return NAN;
  const double share_left =
      1 - static_cast<double>(std::min(lost, count())) / static_cast<double>(count());
  double least = HUGE_VAL;
  bool has_traffic = false;
  for (std::size_t t = 0; t < following.size(); ++t) {
    const double room = limit - (fixed.empty() ? 0 : share_left * fixed[t]);
    if (!(following[t] > 0) || std::isnan(room)) continue;
    has_traffic = true;
    if (room > 0) least = std::min(least, room / following[t]);
  }
  return least < HUGE_VAL ? least : has_traffic ? 0 : NAN;
}

}  // namespace foreload
