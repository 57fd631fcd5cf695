#include "agent/post_samples.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "exporters/routes.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr std::string_view example =
    R"(post {"signal": "queue_length", "value": 3} or a list of such)";

Unit parse_unit(const Json& name) {
  std::vector<std::string_view> names;
  for (const Unit unit :
       {Unit::value, Unit::ratio, Unit::seconds, Unit::bytes, Unit::bytes_per_second}) {
    if (name == name_of(unit)) return unit;
    names.push_back(name_of(unit));
  }
  throw Error("unknown unit {}; choose {}", printable(name.dump().substr(0, 60)), list_of(names));
}

PostedSample parse_sample(const Json& json) {
  if (!json.is_object()) throw Error("a sample is not an object; {}", example);
  constexpr std::array<std::string_view, 3> keys{"signal", "value", "unit"};
  for (const auto& item : json.items()) {
    if (std::ranges::count(keys, item.key()) == 0)
      throw Error("unknown key {}; {}", quote(item.key()), example);
  }
  if (!json.value("signal", Json()).is_string())
    throw Error(R"("signal" must be a name; {})", example);
  if (!json.value("value", Json()).is_number())
    throw Error(R"("value" must be a number; {})", example);
  return {json["signal"], json.contains("unit") ? parse_unit(json["unit"]) : Unit::value,
          json["value"]};
}

}  // namespace

std::vector<PostedSample> parse_samples(std::string_view json) {
  const auto refuse_depth = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > 2) throw Error("the JSON is nested; {}", example);
    return true;
  };
  const Json body = Json::parse(to_utf8(json), refuse_depth, false);
  if (body.is_discarded()) throw Error("the body is not JSON; {}", example);
  if (!body.is_array()) return {parse_sample(body)};
  std::vector<PostedSample> samples(body.size());
  std::transform(body.begin(), body.end(), samples.begin(), parse_sample);
  return samples;
}

Response post_samples(Inbox& inbox, std::string_view body, Instant now) {
  try {
    inbox.post(parse_samples(body), now);
    return respond_text(204, "");
  } catch (const NoRoom& error) {
    return refuse(429, error.what());
  } catch (const Error& error) {
    return refuse(400, error.what());
  }
}

}  // namespace foreload
