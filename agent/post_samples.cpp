#include "agent/post_samples.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "exporters/json.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr std::string_view example =
    R"(post {"signal": "queue_length", "value": 3} or a list of such)";

Unit unit_in(const Json& sample) {
  const Json name = sample.value("unit", Json("value"));
  return parse_unit(name.is_string() ? name.get<std::string>() : name.dump());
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
  return {json["signal"], unit_in(json), json["value"]};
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

Response post_samples(PostQueue& posts, const Request& request, Instant now) {
  try {
    posts.post(parse_samples(request.body), now);
    return respond_text(204, "");
  } catch (const NoRoom& error) {
    return refuse(429, error.what());
  }
}

}  // namespace foreload
