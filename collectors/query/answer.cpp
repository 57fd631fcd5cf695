#include "collectors/query/answer.hpp"

#include <nlohmann/json.hpp>

#include "collectors/query/points.hpp"
#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr int max_json_depth = 16;

// A long refusal keeps its start and its end, since VictoriaMetrics gives the cause after the
// query.
constexpr std::size_t reason_start = 100;
constexpr std::size_t reason_end = 350;
constexpr std::size_t max_refusal_bytes = 1 << 20;

std::string text_of(const Json& json) {
  return json.is_string() ? json.get<std::string>() : json.dump();
}

QuerySeries series_in(const Json& json, std::vector<std::vector<Sample>>& points) {
  QuerySeries series;
  const Json labels = json.value("metric", Json::object());
  for (const auto& label : labels.items())
    series.labels.emplace_back(label.key(), text_of(label.value()));
  const auto place = json["values"].at(0).get<std::size_t>();
  if (place >= points.size()) throw Error("not an answer from /api/v1/query_range");
  series.samples = std::move(points[place]);
  return series;
}

QueryAnswer answer_in(std::string_view text) {
  QueryAnswer answer;
  ExtractedSamples extracted = extract_samples(text);
  const Json json =
      Json::parse(extracted.json, [&](int depth, Json::parse_event_t event, const Json& part) {
        if (depth > max_json_depth)
          throw Error("the JSON is nested too deeply to be a query's answer");
        if (event != Json::parse_event_t::object_end || depth == 0) return true;
        const auto values = part.find("values");
        if (values == part.end() && part.contains("histograms") && part["histograms"].is_array()) {
          ++answer.histograms;
          return false;
        }
        if (values == part.end() || !values->is_array()) return true;
        answer.series.push_back(series_in(part, extracted.series));
        return false;
      });
  if (json.contains("error"))
    throw Error("it holds an error from Prometheus: {}", printable(json["error"].dump()));
  const Json& data = json.contains("data") ? json["data"] : json;
  const Json& result = data.contains("result") ? data["result"] : data;
  // Google's Managed Prometheus gives null for an empty result.
  if ((!result.is_array() && !(result.is_null() && data.contains("result"))) || !result.empty())
    throw Error("no series with \"values\"; JSON must be an answer from /api/v1/query_range");

  if (json.contains("warnings")) {
    for (const Json& warning : json["warnings"])
      answer.warnings.push_back(printable(text_of(warning)));
  }
  answer.marked_partial = json.contains("isPartial") && json["isPartial"] == true;
  return answer;
}

}  // namespace

Signal QuerySeries::signal() const {
  Signal signal{std::string(find_label(labels, "__name__").value_or(labels.empty() ? "value" : "")),
                Unit::value, labels};
  std::erase_if(signal.labels, [](const auto& label) { return label.first == "__name__"; });
  return signal;
}

std::string QueryAnswer::shortfall() const {
  if (histograms > 0 && series.empty())
    return "the query gives only native histograms; take histogram_quantile or histogram_count of "
           "them";
  if (marked_partial) return "the answer is partial: some of the server's stores did not answer";
  if (histograms > 0) return "some series of the query are native histograms, which are left out";
  const auto has_points = [](const QuerySeries& each) { return !each.samples.empty(); };
  return std::ranges::any_of(series, has_points) ? "" : "the query matched no series";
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
  const auto is_shallow = [](int depth, Json::parse_event_t, const Json&) { return depth <= 1; };
  const Json json = Json::parse(body.substr(0, max_refusal_bytes), is_shallow, false);
  const std::string words = json.contains("error") ? text_of(json["error"]) : std::string(body);
  std::string_view line = trim(words);
  line = trim(take_until(line, '\n'));
  if (line.size() <= reason_start + reason_end) return printable(line);
  return printable(line.substr(0, reason_start)) + " … " +
         printable(line.substr(line.size() - reason_end));
}

}  // namespace foreload
