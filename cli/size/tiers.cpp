#include "cli/size/tiers.hpp"

#include <fmt/format.h>

#include "collectors/query/matchers.hpp"
#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

std::string values_of(const Labels& labels) {
  std::string name;
  for (const auto& label : labels) name.append(label.second) += ' ';
  return printable(trim(name));
}

double Tiers::Host::size() const {
  double size = 0;
  for (const LiveResource& part : parts) size += std::fmax(part.capacity, 0);
  return size > 0 ? size : NAN;
}

Tiers Tiers::of(LiveResources live, const std::optional<std::string>& by, LeftOut& left_out) {
  Tiers tiers{live.key_names, live.key_names, {}};
  if (live.found.empty()) return tiers;
  const ExportedResource& kind = *live.found.front().kind;
  std::erase(tiers.host_names, kind.part);
  tiers.group_names = by ? std::vector{*by} : tiers.host_names;

  std::set<std::string> labels_seen;
  for (LiveResource& resource : live.found) {
    const Labels group = only(resource.labels, tiers.group_names);
    const Labels host = only(resource.key, tiers.host_names);
    for (const auto& label : resource.labels) labels_seen.insert(label.first);
    if (!resource.is_current) {
      left_out.add(LeftOut::ended, resource.title());
    } else if (by && group.empty()) {
      left_out.add(fmt::format("has no label {}", quote(*by)), resource.title());
    } else {
      tiers.groups[group]
          .try_emplace(host, Host{values_of(host), {}})
          .first->second.parts.push_back(std::move(resource));
    }
  }
  if (by && kind.name == "cpu" && !labels_seen.contains(*by)) {
    throw Error(
        "--by: no host has the label {}; {}", quote(*by),
        suggest(*by, std::vector<std::string_view>(labels_seen.begin(), labels_seen.end())));
  }
  return tiers;
}

}  // namespace foreload
