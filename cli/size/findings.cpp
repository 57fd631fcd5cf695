#include "cli/size/findings.hpp"

#include <fmt/format.h>

#include "cli/report/amounts.hpp"
#include "cli/report/table.hpp"

namespace foreload {
namespace {

/// From this many times the highest traffic that was seen, a straight line is a guess.
constexpr double far_beyond = 2;

/// Under this share of the variance, a cost is rough.
constexpr double well_explained = 0.6;

/// The horizon's last day, such as "24 March".
std::string end_of(const SizeReview& review, const Zone& zone) {
  constexpr std::array months{"January",   "February", "March",    "April",
                              "May",       "June",     "July",     "August",
                              "September", "October",  "November", "December"};
  const PeakHistory& history = review.groups.front().resources.front().resource.history;
  const ForecastRequest request = history.request(review.options.forecast);
  const Seconds ahead = static_cast<double>(request.steps) * request.step;
  const double time = history.timeline.now + ahead.count();
  if (ahead < std::chrono::days(2) || ahead > std::chrono::days(330)) return zone.text(time);
  const cctz::civil_second clock = zone.clock_at(time);
  return fmt::format("{} {}", clock.day(), months.at(static_cast<std::size_t>(clock.month() - 1)));
}

std::string hosts_in_words(std::size_t count) {
  return count == 1 ? "one host" : counted(count, "host");
}

std::string times_in_words(double times) {
  // It is rounded down, so that a tier that is just short never reads as 1.0.
  return times >= 10 ? fixed(std::floor(times), 0) : fixed(std::floor(10 * times + 1e-9) / 10, 1);
}

std::string capitalised(std::string text) {
  if (!text.empty() && text.front() >= 'a' && text.front() <= 'z')
    text.front() = static_cast<char>(text.front() - 'a' + 'A');
  return text;
}

/// The resource with the highest `figure`; null if none has one.
const Sizing* highest_by(const SizeReview::Group& group, const auto& figure) {
  const Sizing* found = nullptr;
  for (const Sizing& each : group.resources) {
    if (!std::isnan(figure(each)) && (found == nullptr || figure(each) > figure(*found)))
      found = &each;
  }
  return found;
}

Seconds history_length(const Sizing& sizing) {
  const PeakHistory& history = sizing.resource.history;
  const auto first =
      std::ranges::find_if(history.extremes, [](double high) { return !std::isnan(high); });
  return static_cast<double>(history.extremes.end() - first) * history.timeline.step;
}

/// The sentences about one group.
class GroupWriter {
 public:
  GroupWriter(const SizeReview& review, const SizeReview::Group& group, const std::string& end,
              SizeFindings& findings)
      : review_(review),
        options_(review.options),
        group_(group),
        end_(end),
        findings_(findings),
        first_out_(highest_by(
            group, [&](const Sizing& each) { return -each.headroom_with(options_.lose); })),
        // Of two that need as many hosts, the fuller one is the reason.
        neediest_(highest_by(group, [](const Sizing& each) {
          return each.hosts_needed + std::min(0.9, each.needed / each.hosts.capacity() / 100);
        })) {}

  void write_verdict() const {
    std::string text = group_.name;
    if (first_out_ != nullptr) {
      const std::size_t lost = std::max<std::size_t>(options_.lose, 1);
      const auto least = [&](std::size_t gone) {
        return times_in_words(highest_by(group_, [&](const Sizing& each) {
                                return -each.headroom_with(gone);
                              })->headroom_with(gone));
      };
      text += fmt::format(" carries {} times last week's peak", least(0));
      if (first_out_->hosts.count() > lost) {
        text += fmt::format(", or {} with {} lost", least(lost), hosts_in_words(lost));
      } else if (options_.lose > 0) {
        text += fmt::format(", and nothing with {} lost", hosts_in_words(lost));
      }
      text += fmt::format(". {} runs out first.", capitalised(noun_of(*first_out_)));
    } else {
      text += " has no known limit that traffic leads to.";
    }
    if (neediest_ != nullptr) {
      text += fmt::format(
          " {} needs {}{} by {}.",
          options_.traffic == 1 ? "It"
                                : fmt::format("At {:g} times the traffic it", options_.traffic),
          hosts_needed(), neediest_ == first_out_ ? "" : ", for " + noun_of(*neediest_) + ',',
          end_);
    }
    findings_.verdicts.push_back(std::move(text));
  }

  void write_advice() const {
    if (neediest_ == nullptr) return;
    const Hosts& hosts = neediest_->hosts;
    const double size = hosts.commonest_size();
    const double spare = hosts.capacity() / size - neediest_->hosts_needed;
    const auto amount = [&](double value) { return amount_of(value, neediest_->resource.unit); };
    const auto hosts_of_size = [&](double count) {
      return fmt::format("{}{}", hosts_in_words(static_cast<std::size_t>(count)),
                         hosts.are_alike() ? "" : " of " + amount(size));
    };
    if (spare < -0.03 && !review_.has_tiers) {
      findings_.to_add.push_back(fmt::format("{} needs {} of {} by {}, and has {}.", group_.name,
                                             amount(neediest_->needed), noun_of(*neediest_), end_,
                                             amount(hosts.capacity())));
    } else if (spare < -0.03) {
      findings_.to_add.push_back(fmt::format("Add {} to {} by {}, for {}. It has {}.",
                                             hosts_of_size(std::ceil(-spare - 0.03)), group_.name,
                                             end_, noun_of(*neediest_), hosts.count()));
    } else if (spare >= 1) {
      findings_.to_give_back.push_back(
          fmt::format("{} can give back {}, of its {}, and last until {}.", group_.name,
                      hosts_of_size(std::floor(spare)), hosts.count(), end_));
    }
  }

  void write_cautions(const Zone& zone) const {
    std::ranges::copy(group_.remarks, std::back_inserter(findings_.cautions));
    const Sizing& first = group_.resources.front();
    const std::string length = rough_span(history_length(first).count());
    if (std::isnan(first.needed)) {
      caution(
          "{} has too little history to look {} ahead: {}, where a tenth of the horizon is needed.",
          group_.name, options_.forecast.horizon.in_words(), length);
    } else if (group_.is_found && history_length(first) < std::chrono::days(6)) {
      caution("{} has only {} of history, which may lack its weekly peak.", group_.name, length);
    }
    for (const Sizing& each : group_.resources) write_request_cautions(each, zone);

    const double seen =
        first.requests ? first.requests->most_seen / first.requests->last_weeks_peak : 1;
    if (options_.traffic >= far_beyond * seen) {
      caution(
          "For {}, {:g} times last week's peak is far beyond the traffic that was seen, so its "
          "sizes are a guess. A load test would tell.",
          group_.name, options_.traffic);
    }
  }

 private:
  template <class... Args>
  void caution(fmt::format_string<Args...> format, Args&&... args) const {
    findings_.cautions.push_back(fmt::format(format, std::forward<Args>(args)...));
  }

  [[nodiscard]] std::string hosts_needed() const {
    const Hosts& hosts = neediest_->hosts;
    return counted(static_cast<std::size_t>(neediest_->hosts_needed), "host") +
           (hosts.are_alike()
                ? ""
                : " of " + amount_of(hosts.commonest_size(), neediest_->resource.unit));
  }

  // Memory seldom follows requests, and an idle link is no news, so only the CPU's is remarked on.
  void write_request_cautions(const Sizing& sizing, const Zone& zone) const {
    const bool is_cpu = sizing.resource.name.resource == "cpu";
    if (!sizing.requests) {
      if (is_cpu && review_.has_requests)
        caution(
            "The requests of {} are too few or too steady to give their cost, so its CPU and "
            "network are taken to be in proportion to traffic.",
            group_.name);
      return;
    }
    const RequestCost& cost = sizing.requests->cost;
    if (is_cpu && cost.explained < well_explained) {
      caution("Requests explain little of the CPU of {} ({}), so {}.", group_.name,
              percent(cost.explained),
              cost.per_request > 0 ? "its headroom is rough" : "it is not scaled with traffic");
    }
    if (cost.change) {
      const double change = cost.per_request / cost.change->cost_before - 1;
      caution(
          "The cost of a request to the {} of {} changed at about {}, as with a release: it is {} "
          "{}. "
          "The new cost is used.",
          noun_of(sizing), group_.name, zone.text(sizing.requests->changed_at),
          percent(std::abs(change)), change > 0 ? "higher" : "lower");
    }
  }

  const SizeReview& review_;
  const SizeOptions& options_;
  const SizeReview::Group& group_;
  const std::string& end_;
  SizeFindings& findings_;
  const Sizing* first_out_;
  const Sizing* neediest_;
};

}  // namespace

std::string noun_of(const Sizing& sizing) {
  const std::string& name = sizing.resource.name.resource;
  return name == "cpu"            ? "CPU"
         : name == "net_receive"  ? "the inbound network"
         : name == "net_transmit" ? "the outbound network"
                                  : name;
}

SizeFindings::SizeFindings(const SizeReview& review, const Zone& zone) {
  const std::string end = end_of(review, zone);
  bool has_found = false;
  for (const SizeReview::Group& group : review.groups) {
    const GroupWriter writer(review, group, end, *this);
    if (group.is_found && review.has_tiers) writer.write_verdict();
    if (group.is_found) writer.write_advice();
    writer.write_cautions(zone);
    has_found = has_found || group.is_found;
  }
  std::ranges::copy(review.too_large, std::back_inserter(to_give_back));

  const SizeOptions& options = review.options;
  assumptions.push_back(fmt::format(
      "What is needed keeps the peak until {} within {} of the capacity, with a chance of {:g}%.",
      end, percent(review.groups.back().resources.front().target),
      50 * (1 + options.forecast.level)));
  if (!has_found) return;
  assumptions.emplace_back(review.has_requests
                               ? "Only the part of a resource that follows requests grows with "
                                 "traffic, or moves to the other hosts when one is lost."
                               : "CPU and network are taken to be in proportion to traffic, and "
                                 "memory not to follow it. With --requests, that is measured.");
  if (review.has_tiers)
    assumptions.emplace_back(
        "A tier's peak is the peak of its hosts' sum, and its load is taken to spread by their "
        "sizes. The hosts that are lost are the largest.");
  assumptions.emplace_back(
      "A headroom over 2 is far beyond the traffic that was seen. Locks, queues and what a tier "
      "calls may give way sooner.");
}

}  // namespace foreload
