#include "cli/resources/capacity_index.hpp"

#include <algorithm>

#include "collectors/query/matchers.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

std::vector<std::string> names_of(const Labels& labels) {
  std::vector<std::string> names;
  names.reserve(labels.size());
  for (const auto& label : labels) names.push_back(label.first);
  return names;
}

}  // namespace

CapacityIndex::CapacityIndex(const std::map<Labels, double>& capacities) {
  for (const auto& entry : capacities) families_[names_of(entry.first)].members.emplace_back(entry);
}

double CapacityIndex::capacity_for(const Labels& labels) {
  // The very same labels come before as many among others.
  std::optional<std::pair<std::size_t, bool>> best;
  double found = NAN;
  for (auto& [names, family] : families_) {
    const Labels shared = only(labels, names);
    const auto [entry, is_new] = family.by_shared.try_emplace(names_of(shared));
    auto& [shared_names, index] = *entry;
    for (const auto& [own, capacity] :
         std::span(family.members).first(is_new ? family.members.size() : 0)) {
      double& known = index.try_emplace(only(own, shared_names), capacity).first->second;
      if (known != capacity) known = NAN;
    }
    const auto match = index.find(shared);
    const std::pair closeness(shared.size(), names.size() == labels.size() && shared == labels);
    if (match == index.end() || closeness < best) continue;
    found = closeness > best || match->second == found ? match->second : NAN;
    best = closeness;
  }
  if (!best) throw Error("no series of --capacity-query has its labels");
  if (std::isnan(found)) throw Error("several series of --capacity-query have its labels");
  // A container with no memory limit reports one of 0.
  if (found == 0) throw Error("its capacity is 0, which mostly means none");
  return found;
}

}  // namespace foreload
