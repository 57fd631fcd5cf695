#include "agent/jobs/report.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr std::string_view example =
    R"(post {"job": "backup", "start": 1700000000, "seconds": 712.5})";
constexpr std::size_t max_name = 128;
constexpr double max_start = 1e10;  // so that milliseconds are not taken for seconds
constexpr double max_clock_skew = 86400;
constexpr double max_run = 1e9;

Json parse_object(std::string_view text) {
  const auto refuse_depth = [](int depth, Json::parse_event_t event, const Json&) {
    using enum Json::parse_event_t;
    if (depth > 0 && (event == object_start || event == array_start))
      throw Error("the JSON is nested; {}", example);
    return true;
  };
  Json json = Json::parse(to_utf8(text), refuse_depth, false);
  if (!json.is_object()) throw Error("the body is not a JSON object; {}", example);
  constexpr std::array<std::string_view, 5> keys{"job", "start", "seconds", "id", "failed"};
  for (const auto& item : json.items()) {
    if (std::ranges::count(keys, item.key()) == 0)
      throw Error("unknown key {}; {}", quote(item.key()), suggest(item.key(), keys));
  }
  return json;
}

std::optional<double> seconds_in(const Json& value, double most, std::string_view rule) {
  if (value.is_null()) return std::nullopt;
  if (!value.is_number() || value < 0 || value > most)
    throw Error("{}, from 0 to {:.0f}; {}", rule, most, example);
  return value.get<double>();
}

std::string id_in(const Json& value) {
  if (value.is_null()) return "";
  std::string id = value.is_string() ? value.get<std::string>() : value.dump();
  if (id.size() > max_name || value.is_boolean())
    throw Error(R"("id" must be a number, or text of at most {} bytes)", max_name);
  return id;
}

}  // namespace

RunReport RunReport::parse(std::string_view json, double now) {
  Json body = parse_object(json);
  if (!body["job"].is_string()) throw Error(R"("job" must be a name; {})", example);
  if (!body["failed"].is_null() && !body["failed"].is_boolean())
    throw Error(R"("failed" must be true or false)");

  const auto seconds = seconds_in(body["seconds"], max_run, R"("seconds" must be a number)");
  const auto start = seconds_in(body["start"], max_start, R"("start" must be in Unix seconds)");
  if (start > now + max_clock_skew)
    throw Error(R"("start" is over a day ahead of the agent's clock; check both clocks)");
  if (start && seconds && *start + *seconds > now + max_clock_skew) {
    throw Error(R"("start" plus "seconds" is over a day from now; is {} in milliseconds?)",
                *seconds);
  }
  return {checked_job_name(body["job"].get<std::string>()),
          id_in(body["id"]),
          start.value_or(std::max(0.0, now - seconds.value_or(0))),
          seconds,
          body["failed"] == true,
          start.has_value()};
}

std::string RunReport::json() const {
  return Json{{"job", job},
              {"id", id},
              {"start", start},
              {"seconds", seconds ? Json(*seconds) : Json()},
              {"failed", failed}}
      .dump();
}

std::string checked_job_name(std::string_view name) {
  if (trim(name).empty() || name.size() > max_name || printable(name) != name) {
    throw Error("{} cannot be a job's name; use 1 to {} bytes of printable text", quote(name),
                max_name);
  }
  return std::string(name);
}

}  // namespace foreload
