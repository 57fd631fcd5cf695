#include "collectors/query/stepped_range.hpp"

#include "collectors/query/range_query.hpp"

namespace foreload {

// A server answers on multiples of the step, so all but the last are asked for with an offset.
void SteppedRange::stream(const Promql& promql, bool is_costly, const Sink& sink) const {
  const Duration offset = step - std::chrono::round<Duration>(Seconds(end)) % step;
  const std::size_t last = steps() - 1;
  std::vector<std::pair<std::size_t, double>> values;
  if (last > 0) {
    const RemoteQuery earlier{
        server, promql(offset), static_cast<Duration::rep>(last - 1) * step,
        end,    step,           is_costly ? RangeQuery::cautious_steps : RangeQuery::max_steps};
    stream_prometheus(earlier, step, log, [&](const QuerySeries& series) {
      values.clear();
      for (const auto& [time, value] : series.samples) {
        const auto ago =
            static_cast<std::size_t>(std::llround((Seconds(end - time) + offset) / step));
        if (ago <= last) values.emplace_back(last - ago, value);
      }
      sink(series.signal().labels, values);
    });
  }
  for (const auto& [labels, value] : at_end(promql({})))
    sink(labels, std::array{std::pair(last, value)});
}

std::map<Labels, std::vector<double>> SteppedRange::read(const Promql& promql,
                                                         bool is_costly) const {
  std::map<Labels, std::vector<double>> found;
  stream(promql, is_costly, [&](const Labels& labels, auto values) {
    std::vector<double>& all = found.try_emplace(labels, steps(), NAN).first->second;
    for (const auto& [index, value] : values) all[index] = value;
  });
  return found;
}

std::map<Labels, double> SteppedRange::at_end(std::string promql) const {
  std::map<Labels, double> values;
  stream_prometheus({server, std::move(promql), {}, end}, std::chrono::seconds(1), log,
                    [&](const QuerySeries& series) {
                      if (!series.samples.empty())
                        values[series.signal().labels] = series.samples.back().value;
                    });
  return values;
}

}  // namespace foreload
