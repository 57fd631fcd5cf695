#include "query/answer.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "text/encoding.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr int max_json_depth = 16;
constexpr std::size_t max_reason = 300;

std::string text_of(const Json& json) {
  return json.is_string() ? json.get<std::string>() : json.dump();
}

double number_in(const Json& json) {
  if (json.is_null()) return NAN;
  const auto read = [](std::string_view text) {
    return to_number<double>(text.substr(text.starts_with('+') ? 1 : 0));
  };
  const auto number = json.is_number() ? json.get<double>() : read(text_of(json));
  if (number && !std::isfinite(*number)) return NAN;
  if (!number || std::abs(*number) > max_magnitude)
    throw Error("{} is not a number within ±{}", quote(text_of(json)), max_magnitude);
  return *number;
}

QuerySeries series_in(const Json& json) {
  QuerySeries series;
  const Json labels = json.value("metric", Json::object());
  for (const auto& label : labels.items())
    series.labels.emplace_back(label.key(), text_of(label.value()));
  series.samples.reserve(json["values"].size());
  for (const Json& point : json["values"]) {
    series.samples.push_back({number_in(point.at(0)), number_in(point.at(1))});
    if (!(std::abs(series.samples.back().time) < 1e12))
      throw Error("{} is not a time", point[0].dump());
  }
  return series;
}

/// Each series is taken out as soon as it is parsed, since as JSON it is ten times the size.
QueryAnswer answer_in(std::string_view text) {
  QueryAnswer answer;
  const Json json = Json::parse(text, [&](int depth, Json::parse_event_t event, const Json& part) {
    if (depth > max_json_depth) throw Error("the JSON is nested too deeply to be a query's answer");
    if (event != Json::parse_event_t::object_end || depth == 0) return true;
    const auto values = part.find("values");
    if (values == part.end() || !values->is_array()) return true;
    answer.series.push_back(series_in(part));
    return false;
  });
  if (json.contains("error"))
    throw Error("it holds an error from Prometheus: {}", printable(json["error"].dump()));
  const Json& data = json.contains("data") ? json["data"] : json;
  const Json& result = data.contains("result") ? data["result"] : data;
  if (!result.is_array() || !result.empty())
    throw Error("no series with \"values\"; JSON must be an answer from /api/v1/query_range");

  if (json.contains("warnings")) {
    for (const Json& warning : json["warnings"])
      answer.warnings.push_back(printable(text_of(warning)));
  }
  return answer;
}

}  // namespace

std::string QuerySeries::name() const {
  Signal signal;
  for (const auto& label : labels) {
    if (label.first == "__name__") {
      signal.name = label.second;
    } else {
      signal.labels.push_back(label);
    }
  }
  return labels.empty() ? "value" : printable(signal.selector());
}

QueryAnswer parse_query_answer(std::string_view json) {
  try {
    return answer_in(json);
  } catch (const Json::exception& error) {
    std::string_view reason = error.what();
    take_until(reason, ']');  // the library's code for the error
    throw Error("not an answer from /api/v1/query_range:{}", printable(reason.substr(0, 200)));
  }
}

std::string reason_in(std::string_view body) {
  const Json json = Json::parse(body.substr(0, 16 * max_reason), nullptr, false);
  const std::string words = json.contains("error") ? text_of(json["error"]) : std::string(body);
  std::string_view line = trim(words);
  return printable(trim(take_until(line, '\n')).substr(0, max_reason));
}

}  // namespace foreload
