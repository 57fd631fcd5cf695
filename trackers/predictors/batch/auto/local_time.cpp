#include "trackers/predictors/batch/auto/local_time.hpp"

#include <algorithm>

#include "core/stats/gaps.hpp"
#include "core/text/zone.hpp"

namespace foreload::batch_auto {

LocalSeries::LocalSeries(std::span<const double> series, const ForecastRequest& request)
    : means(series.size(), NAN), places(request.steps) {
  const double step = request.step.count();
  const auto offset_at = [&](std::ptrdiff_t index) {
    const double time = request.end + static_cast<double>(index) * step;
    return request.zone != nullptr ? request.zone->utc_offset(time) : 0;
  };
  const double present_offset = offset_at(0);
  end = request.end + present_offset;

  // Clocks change by an hour at most once a day, so the zone is asked at every step only near that.
  const auto day = static_cast<std::ptrdiff_t>(std::clamp(86400 / step, 1.0, 1e9));
  const std::ptrdiff_t size = std::ssize(series);
  for (std::ptrdiff_t first = -size; first < std::ssize(places); first += day) {
    const double offset = offset_at(first);
    const bool changes = offset_at(first + day) != offset;
    for (std::ptrdiff_t i = first; i < std::min(first + day, std::ssize(places)); ++i) {
      const double ahead = (changes ? offset_at(i) : offset) - present_offset;
      const std::ptrdiff_t place = i + static_cast<std::ptrdiff_t>(ahead / step);
      if (i >= 0) {
        places[static_cast<std::size_t>(i)] =
            static_cast<std::size_t>(std::max<std::ptrdiff_t>(place, 0));
      } else if (place >= -size && place < 0) {
        means[static_cast<std::size_t>(size + place)] = series[static_cast<std::size_t>(size + i)];
      }
    }
  }
  // All of a very short history can lie in the hour that the clocks changed.
  if (std::isnan(newest_in(means))) means.assign(series.begin(), series.end());
}

}  // namespace foreload::batch_auto
