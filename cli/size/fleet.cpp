#include "cli/size/fleet.hpp"

#include <fmt/format.h>

#include "cli/report/amounts.hpp"
#include "cli/report/table.hpp"
#include "cli/size/tiers.hpp"
#include "collectors/query/fleet_history.hpp"
#include "collectors/query/matchers.hpp"
#include "core/runtime/parallel.hpp"
#include "core/stats/gaps.hpp"

namespace foreload {
namespace {

constexpr double default_target = 0.8;

/// A host is far too large if its CPU has never used this share of the target.
constexpr double far_too_large = 0.2;

/// A tier is uneven if one host is this many times as busy as another, and by this share of itself.
constexpr double uneven_ratio = 1.6;
constexpr double uneven_gap = 0.1;

struct SizedResource {
  std::string_view exported;  ///< in the table of resources
  std::string_view name;      ///< in the report
};
constexpr auto sized_resources = std::to_array<SizedResource>({{"cpu", "cpu"},
                                                               {"memory_used", "memory"},
                                                               {"net_receive", "net_receive"},
                                                               {"net_transmit", "net_transmit"}});

/// A host's last week, as shares of its size.
struct HostUse {
  double peak = NAN;
  double mean = NAN;  ///< of each step's peak
};

/// The request rate at each step, for each group that has its own, and in all.
struct RequestRates {
  static RequestRates read(const FleetSizeRequest& request, const SteppedRange& range) {
    RequestRates rates{{}, Means(range.steps(), NAN)};
    const RemoteQuery query{range.server, request.requests.value_or(""), range.length - range.step,
                            range.end};
    stream_prometheus(query, range.step, range.log, [&](const QuerySeries& series) {
      const auto owner = find_label(series.labels, request.by.value_or("instance"));
      Means* const own =
          owner ? &rates.by_owner.try_emplace(std::string(*owner), range.steps(), NAN).first->second
                : nullptr;
      for (const auto& [time, rate] : series.samples) {
        const auto ago =
            static_cast<std::size_t>(std::llround(Seconds(range.end - time) / range.step));
        if (std::isnan(rate) || ago >= range.steps()) continue;
        for (Means* const sums : {&rates.total, own}) {
          if (sums != nullptr)
            (*sums)[range.steps() - 1 - ago] =
                rate + std::fmax((*sums)[range.steps() - 1 - ago], 0);
        }
      }
    });
    if (std::isnan(newest_in(rates.total)))
      throw Error("--requests: the query {} matched no series with a value", quote(query.promql));
    return rates;
  }

  std::map<std::string, Means, std::less<>> by_owner;
  Means total;
};

class FleetSizer {
 public:
  FleetSizer(const FleetSizeRequest& request, const ResourceRequest& reading,
             const SizeOptions& options)
      : request_(request),
        reading_(reading),
        options_(options),
        range_(request.range),
        target_(options.target.value_or(default_target)) {
    if (!request.requests) return;
    // The requests are read on multiples of the step, and the use must line up with them.
    const Duration step =
        request.of_means ? range_.step : std::min<Duration>(range_.step, slot_length);
    range_.end = std::floor(Seconds(range_.end) / step) * Seconds(step).count();
    fine_ = range_.last(range_.length, step);
    rates_ = RequestRates::read(request, *fine_);
  }

  void run(SizeReview& review) {
    FleetInventory inventory(request_.range, request_.matchers, *reading_.left_out);
    // Memory comes first, since its values show which labels only tell replicas apart.
    std::array<Tiers, sized_resources.size()> all;
    for (const std::size_t i : {1U, 0U, 2U, 3U})
      all.at(i) = Tiers::of(inventory.find(find_resource(sized_resources.at(i).exported)),
                            request_.by, *reading_.left_out);
    for (std::size_t i = 0; i < all.size(); ++i) {
      plan_sums(all.at(i), i);
      if (request_.by && i < 2) plan_hosts(all.at(i), i);
    }
    reading_.expect(jobs_.size());
    in_parallel(
        jobs_.size(),
        [&](std::size_t index) {
          jobs_[index]();
          reading_.advance();
        },
        max_requests_at_once);

    for (auto& [labels, sized] : sized_) {
      SizeReview::Group& group = review.groups.emplace_back(SizeReview::Group{values_of(labels)});
      for (auto& entry : sized) group.resources.push_back(std::move(entry.second));
      if (const auto members = all[0].groups.find(labels); members != all[0].groups.end())
        judge_hosts(members->second, group, review.too_large);
      if (rates_ && !rates_->by_owner.empty() && request_.by &&
          !rates_->by_owner.contains(group.name))
        group.remarks.push_back(fmt::format(
            "--requests has no series for {}, so it is sized by all requests.", group.name));
    }
  }

 private:
  /// A tier is read alone, with the hosts that it has had. Single hosts are read in batches.
  void plan_sums(const Tiers& tiers, std::size_t index) {
    std::vector<LiveResource> firsts;
    for (const auto& [labels, members] : tiers.groups) {
      std::vector<LiveResource> parts;
      for (const auto& member : members)
        std::ranges::copy(member.second.parts, std::back_inserter(parts));
      if (!request_.by) {
        firsts.push_back(parts.front());
        continue;
      }
      FleetHistory history = FleetHistory::of(
          parts, {}, request_.matchers + matcher_of(*request_.by, {labels.front().second}));
      history.is_costly = FleetHistory::batches_of(parts, range_).size() > 1;
      history = summing(std::move(history), tiers, tiers.group_names, parts);
      jobs_.emplace_back(
          [=, this, &tiers, wanted = labels] { size_groups(history, tiers, index, {wanted}); });
    }
    for (const auto batch : FleetHistory::batches_of(firsts, fine_.value_or(range_))) {
      std::vector<Labels> wanted;
      for (const LiveResource& part : batch) wanted.push_back(only(part.key, tiers.host_names));
      const FleetHistory history =
          summing(FleetHistory::of(batch, tiers.host_names, request_.matchers), tiers,
                  tiers.host_names, batch);
      jobs_.emplace_back([=, this, &tiers] { size_groups(history, tiers, index, wanted); });
    }
  }

  static FleetHistory summing(FleetHistory history, const Tiers& tiers,
                              const std::vector<std::string>& by,
                              std::span<const LiveResource> parts) {
    history.key_names = tiers.key_names;
    if (by != tiers.key_names) history.sum_by = by;
    const auto is_listed_bond = [](const LiveResource& part) { return is_bond(part.labels); };
    if (history.kind->unit == Unit::bytes_per_second && std::ranges::none_of(parts, is_listed_bond))
      history.matchers += fmt::format(R"(device!~"{}",)", bond_pattern);
    return history;
  }

  void plan_hosts(const Tiers& tiers, std::size_t index) {
    std::vector<LiveResource> hosts;
    for (const auto& group : tiers.groups) {
      for (const auto& member : group.second) hosts.push_back(member.second.parts.front());
    }
    const SteppedRange week =
        range_.last(std::min<Duration>(range_.length, std::chrono::weeks(1)), range_.step);
    for (const auto batch : FleetHistory::batches_of(hosts, week)) {
      jobs_.emplace_back([=, this,
                          history = FleetHistory::of(batch, tiers.key_names, request_.matchers),
                          own = std::vector(batch.begin(), batch.end())] {
        auto highs = history.highs(week);
        for (const LiveResource& host : own)
          note_host(host.key, index, highs[host.key], host.capacity);
      });
    }
  }

  void note_host(const Labels& host, std::size_t index, std::span<const double> highs,
                 double size) {
    HostUse use{NAN, mean_of(highs) / size};
    for (const double high : highs) use.peak = std::fmax(use.peak, high / size);
    const std::scoped_lock lock(mutex_);
    hosts_[host].at(index) = use;
  }

  void size_groups(const FleetHistory& history, const Tiers& tiers, std::size_t index,
                   const std::vector<Labels>& wanted) {
    auto uses = fine_               ? history.means(*fine_)
                : request_.of_means ? history.means(range_)
                                    : history.highs(range_);
    for (const Labels& labels : wanted) {
      Means& use = uses[labels];
      for (double& value : use) value = value < 0 ? 0 : value;
      if (std::isnan(newest_in(use))) {
        reading_.left_out->add(LeftOut::no_value,
                               fmt::format("{} {}", values_of(labels), history.kind->noun));
        continue;
      }
      std::vector<double> sizes;
      for (const auto& member : tiers.groups.at(labels)) sizes.push_back(member.second.size());
      Sizing sizing = size_group(labels, index, use, Hosts(std::move(sizes)));
      if (!request_.by && index < 2 && options_.traffic == 1)
        note_host(labels, index, sizing.resource.history.last_week(), sizing.hosts.capacity());
      const std::scoped_lock lock(mutex_);
      sized_[labels].emplace(index, std::move(sizing));
    }
  }

  [[nodiscard]] Sizing size_group(const Labels& labels, std::size_t index, const Means& use,
                                  const Hosts& hosts) const {
    const ExportedResource& kind = find_resource(sized_resources.at(index).exported);
    const std::string name = values_of(labels);
    const Timeline timeline{range_.end, range_.step, range_.step, reading_.zone};
    Resource resource{
        {name, fmt::format("{} {}", name, kind.noun), "",
         std::string(sized_resources.at(index).name)},
        kind.unit == Unit::ratio ? SeriesUnit{.word = "cores"} : series_unit_of(kind.unit),
        kind.kind,
        Range{.lowest = 0},
        {},
        1,
        {timeline, use, newest_in(use)}};
    if (!fine_ || !rates_) return Sizing::of(std::move(resource), hosts, target_, options_);

    const auto own =
        rates_->by_owner.find(find_label(labels, request_.by.value_or("instance")).value_or(""));
    const RequestCost::Observed observed{
        use, own != rates_->by_owner.end() ? own->second : rates_->total, hosts.capacity(),
        fine_->step};
    if (auto sizing = Sizing::by_requests(resource, observed, hosts, target_, options_))
      return std::move(*sizing);
    resource.history = highs_of(use, fine_->step, timeline);
    return Sizing::of(std::move(resource), hosts, target_, options_);
  }

  void judge_hosts(const Tiers::Members& members, SizeReview::Group& group,
                   std::vector<std::string>& too_large) {
    std::vector<std::pair<double, std::string_view>> means;
    for (const auto& [labels, host] : members) {
      const auto [cpu, memory] = hosts_[labels];
      if (!std::isnan(cpu.mean)) means.emplace_back(cpu.mean, host.name);
      if (!(cpu.peak < far_too_large * target_)) continue;
      too_large.push_back(fmt::format(
          "{} {}. Last week it used at most {} of its {}{}.", host.name,
          memory.peak > 0.75 * target_ ? "has far too many cores" : "is far too large",
          percent(cpu.peak), counted(static_cast<std::size_t>(host.size()), "core"),
          std::isnan(memory.peak) ? ""
                                  : fmt::format(", and {} of its memory", percent(memory.peak))));
    }
    if (means.empty()) return;
    const auto [least, most] = std::ranges::minmax(means);
    if (most.first > uneven_ratio * least.first && most.first - least.first > uneven_gap) {
      group.remarks.push_back(fmt::format(
          "{} is loaded unevenly: in a usual hour the CPU of {} is {} busy, and that of {} {}. Its "
          "figures hold once the load is spread.",
          group.name, most.second, percent(most.first), least.second, percent(least.first)));
    }
  }

  const FleetSizeRequest& request_;
  const ResourceRequest& reading_;
  const SizeOptions& options_;
  SteppedRange range_;
  double target_;
  std::optional<SteppedRange> fine_;  ///< the steps of the requests, if there are any
  std::optional<RequestRates> rates_;
  std::vector<std::function<void()>> jobs_;

  std::mutex mutex_;
  std::map<Labels, std::map<std::size_t, Sizing>>
      sized_;                                       ///< by group, and place in `sized_resources`
  std::map<Labels, std::array<HostUse, 2>> hosts_;  ///< CPU and memory
};

}  // namespace

void size_fleet(const FleetSizeRequest& request, const ResourceRequest& reading,
                SizeReview& review) {
  FleetSizer(request, reading, review.options).run(review);
}

}  // namespace foreload
