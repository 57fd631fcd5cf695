#include "trackers/predictors/batch/auto/monthly_jobs.hpp"

#include <array>
#include <map>

#include "core/stats/summary.hpp"

namespace foreload::batch_auto {
namespace {

using namespace std::chrono;

/// With less, a job cannot have been seen twice and be due soon.
constexpr days min_history{42};
constexpr days max_history{100};

/// A job stands out by this many times the residual that one step in ten exceeds.
constexpr double min_prominence = 3;

/// The three ways to name a time in a month, each as a number that no other has.
std::array<long, 3> places_in_month(double time, Seconds step) {
  const sys_days day{days(static_cast<long>(std::floor(time / 86400)))};
  const year_month_day date(day);
  const long phase =
      static_cast<long>((time - Seconds(day.time_since_epoch()).count()) / step.count());
  const long from_start = static_cast<unsigned>(date.day()) - 1;
  const long to_end = (sys_days(date.year() / date.month() / last) - day).count();
  const long nth_weekday = from_start / 7 * 7 + weekday(day).c_encoding();
  return {128 * phase + from_start, 128 * phase + 32 + to_end, 128 * phase + 64 + nth_weekday};
}

/// Each step's distance from the median of the same time in the weeks around it.
std::vector<double> weekly_residuals(std::span<const double> means, std::ptrdiff_t week) {
  std::vector<double> residuals(means.size());
  std::vector<double> around;
  for (std::ptrdiff_t t = 0; t < std::ssize(means); ++t) {
    around.clear();
    for (const std::ptrdiff_t weeks_away : {-1, 1, -2, 2, -3, 3}) {
      const std::ptrdiff_t other = t + weeks_away * week;
      if (other >= 0 && other < std::ssize(means) && around.size() < 3)
        around.push_back(means[static_cast<std::size_t>(other)]);
    }
    const auto i = static_cast<std::size_t>(t);
    residuals[i] = means[i] - median_of(around);
  }
  return residuals;
}

}  // namespace

std::vector<double> extract_monthly_jobs(Means& means, Seconds step, double end,
                                         std::size_t ahead) {
  std::vector<double> coming(ahead);
  if (step > days(1) || static_cast<double>(means.size()) * step < min_history) return coming;
  const auto recent =
      std::span(means).last(std::min(means.size(), static_cast<std::size_t>(max_history / step)));
  const auto places_at = [&](std::size_t index) {
    const double steps = static_cast<double>(index) - static_cast<double>(recent.size()) + 0.5;
    return places_in_month(end + steps * step.count(), step);
  };

  const std::vector<double> residuals = weekly_residuals(recent, std::lround(weeks(1) / step));
  std::vector<double> sizes;
  for (const double residual : residuals) {
    if (!std::isnan(residual)) sizes.push_back(std::abs(residual));
  }
  if (sizes.empty()) return coming;
  std::ranges::sort(sizes);
  const double threshold = min_prominence * quantile_in(sizes, 0.9);

  std::map<long, std::array<double, 2>> last_two;
  for (std::size_t t = 0; t < recent.size(); ++t) {
    if (std::isnan(residuals[t])) continue;
    for (const long place : places_at(t)) last_two[place] = {last_two[place][1], residuals[t]};
  }
  const auto job_at = [&](std::size_t index) {
    for (const long place : places_at(index)) {
      const auto [earlier, later] = last_two[place];
      if (std::min(earlier, later) > threshold || std::max(earlier, later) < -threshold)
        return (earlier + later) / 2;
    }
    return 0.0;
  };

  for (std::size_t t = 0; t < recent.size(); ++t) {
    if (std::abs(residuals[t]) > threshold && job_at(t) != 0) recent[t] -= residuals[t];
  }
  for (std::size_t t = 0; t < ahead; ++t) coming[t] = job_at(recent.size() + t);
  return coming;
}

}  // namespace foreload::batch_auto
