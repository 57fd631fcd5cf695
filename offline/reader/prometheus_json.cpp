#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "offline/reader/quantity.hpp"
#include "offline/reader/table.hpp"
#include "stats/range.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr std::uint64_t largest_json = 128 << 20;
constexpr int deepest_json = 16;

/// The series as PromQL would select it: `name{label="value"}`.
std::string name_of_series(const Json& labels) {
  std::string pairs;
  for (const auto& label : labels.items()) {
    if (label.key() == "__name__") continue;
    pairs += fmt::format("{}{}={}", pairs.empty() ? "" : ",", label.key(), label.value().dump());
  }
  const std::string name = labels.value("__name__", "") + (pairs.empty() ? "" : "{" + pairs + "}");
  return name.empty() ? "value" : printable(name);
}

double number_in(const Json& json) {
  const std::string text = json.is_string() ? json.get<std::string>() : json.dump();
  if (is_gap(text)) return NAN;
  const auto number = to_number<double>(text);
  if (!number || std::abs(*number) > largest_sample) {
    throw Error("{} is not a number within ±{}", quote(text), largest_sample);
  }
  return *number;
}

Json parse(const Source& source) {
  if (source.size() > largest_json) {
    throw Error("over the limit of {} MiB for JSON; query a shorter range", largest_json >> 20);
  }
  std::string text;
  for (TextCursor cursor(source); cursor.append_to(text);) {
  }
  return Json::parse(to_utf8(text), [](int depth, Json::parse_event_t, const Json&) {
    if (depth > deepest_json) throw Error("the JSON is nested too deeply to be a query's answer");
    return true;
  });
}

/// The list of series, in a whole answer or in a part of one that jq has picked out.
const Json& result_in(const Json& answer) {
  if (answer.contains("error")) {
    throw Error("it holds an error from Prometheus: {}", printable(answer["error"].dump()));
  }
  const Json& data = answer.contains("data") ? answer["data"] : answer;
  const Json& result = data.contains("result") ? data["result"] : data;
  if (result.is_array() && result.empty()) throw Error("the query matched no series");
  if (!result.is_array() || !result.front().contains("values")) {
    throw Error("no series with \"values\"; JSON must be an answer from /api/v1/query_range");
  }
  if (result.size() > Table::most_series)
    throw Error("over the limit of {} series", Table::most_series);
  return result;
}

class PrometheusJson final : public Table {
 public:
  explicit PrometheusJson(const Json& result) {
    std::set<std::string> used;
    for (const Json& series : result) {
      std::string name = name_of_series(series.value("metric", Json::object()));
      if (!used.insert(name).second) name += fmt::format(" ({})", names_.size() + 1);
      names_.push_back(name);
      auto& samples = series_.emplace_back();
      for (const Json& point : series.at("values")) {
        samples.push_back({number_in(point.at(0)), number_in(point.at(1))});
        if (!(std::abs(samples.back().time) < 1e12))
          throw Error("{} is not a time", point[0].dump());
      }
    }
  }

  [[nodiscard]] const std::vector<std::string>& names() const override { return names_; }

  void scan(std::span<const std::size_t> series, const Sink& sink) override {
    for (std::size_t place = 0; place < series.size(); ++place) {
      for (const Sample& sample : series_[series[place]]) sink(place, sample);
    }
  }

 private:
  std::vector<std::string> names_;
  std::vector<std::vector<Sample>> series_;
};

}  // namespace

std::unique_ptr<Table> open_prometheus_json(const Source& source, const ReadOptions& options) {
  try {
    const Json answer = parse(source);
    if (answer.contains("warnings")) {
      options.log(Severity::warning, fmt::format("{}: Prometheus warned: {}", source.name(),
                                                 printable(answer["warnings"].dump())));
    }
    return std::make_unique<PrometheusJson>(result_in(answer));
  } catch (const Error& error) {
    throw Error("{}: {}", source.name(), error.what());
  } catch (const Json::exception& error) {
    std::string_view reason = error.what();
    take_until(reason, ']');  // the library's code for the error
    throw Error("{}: not an answer from /api/v1/query_range:{}", source.name(),
                printable(reason.substr(0, 200)));
  }
}

}  // namespace foreload
