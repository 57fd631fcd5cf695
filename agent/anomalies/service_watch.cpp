#include "agent/anomalies/service_watch.hpp"

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

struct ResourceTraits {
  std::string_view name;
  Seconds memory;  ///< of what is usual
  double least_change;
};

constexpr std::array<ResourceTraits, ServiceWatch::resource_count> resource_traits{{
    {"cpu", std::chrono::hours(2), 0.02},
    {"memory", std::chrono::hours(24), 16e6},  // a leak is slow
    {"io", std::chrono::hours(2), 100e3},
}};

/// A service that has stopped is remembered for this long, since that may be the cause.
constexpr std::chrono::hours stopped_kept_for{1};

constexpr std::size_t max_causes = 3;

/// A service is named only if its change is this share of the greatest.
constexpr double min_share_of_greatest = 0.2;

}  // namespace

std::optional<ServiceWatch::Resource> ServiceWatch::resource_of(const Signal& signal) {
  const BuiltInSignal* const built_in = find_built_in(signal.name);
  if (built_in == nullptr || !built_in->is_of_node()) return std::nullopt;
  if (signal.name.starts_with("disk_") || signal.name == "io_pressure") return io;
  return signal.name == "memory" ? memory : cpu;  // cgroups do not count traffic
}

void ServiceWatch::add(const ServiceUsages& usages, Instant time, Resources disturbed) {
  const double elapsed = read_at_ ? Seconds(time - *read_at_).count() : NAN;
  read_at_ = time;
  // A counter that fell has started again.
  const auto rate = [&](double total, double before) {
    return (total < before ? total : total - before) / elapsed;
  };
  for (auto& [path, service] : services_) service.use = {};
  for (const auto& [path, totals] : usages) {
    const auto [entry, is_new] = services_.try_emplace(path);
    Service& service = entry->second;
    if (is_new && !std::isnan(elapsed)) service.usual = {};
    service.use = {rate(totals.cpu_seconds, service.totals.cpu_seconds), totals.memory_bytes,
                   rate(totals.io_bytes, service.totals.io_bytes)};
    service.totals = totals;
    service.seen_at = time;
  }
  std::erase_if(services_, [&](const auto& entry) {
    const auto absent = time - entry.second.seen_at;
    return absent > (services_.size() > 2 * max_services ? Duration() : stopped_kept_for);
  });

  for (auto& [path, service] : services_) {
    for (std::size_t i = 0; i < resource_count; ++i) {
      if (disturbed[i]) continue;
      const double gain = std::min(1.0, elapsed / resource_traits.at(i).memory.count());
      double& usual = service.usual.at(i);
      usual = std::isnan(usual) ? service.use.at(i) : std::lerp(usual, service.use.at(i), gain);
    }
  }
}

std::vector<Cause> ServiceWatch::causes(Resource resource, bool of_rise) const {
  const ResourceTraits& traits = resource_traits.at(resource);
  const auto change_of = [&](const Cause& cause) {
    return (of_rise ? 1 : -1) * (cause.value - cause.usual);
  };
  std::vector<Cause> causes;
  for (const auto& [path, service] : services_) {
    Cause cause{printable(path), std::string(traits.name), std::fmax(service.usual.at(resource), 0),
                service.use.at(resource)};
    if (change_of(cause) >= traits.least_change) causes.push_back(std::move(cause));
  }
  std::ranges::sort(causes, std::greater(), change_of);
  causes.resize(std::min(causes.size(), max_causes));
  while (!causes.empty() &&
         change_of(causes.back()) < min_share_of_greatest * change_of(causes.front()))
    causes.pop_back();
  return causes;
}

}  // namespace foreload
