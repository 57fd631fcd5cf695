#include "agent/post_samples.hpp"

#include <nlohmann/json.hpp>

#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"
#include "exporters/json.hpp"

namespace foreload {
namespace {

using Json = nlohmann::json;

constexpr std::string_view example =
    R"(post {"signal": "queue_length", "value": 3} or a list of such)";

PostedSample parse_sample(const Json& json) {
  if (!json.is_object()) throw Error("a sample is not an object; {}", example);
  const std::string* signal = nullptr;
  std::optional<double> number;
  Unit unit = Unit::value;
  for (const auto& [key, value] : json.get_ref<const Json::object_t&>()) {
    if (key == "signal") {
      signal = value.get_ptr<const std::string*>();
    } else if (key == "value") {
      if (value.is_number()) number = value.get<double>();
    } else if (key == "unit") {
      unit = parse_unit(value.is_string() ? value.get<std::string>() : value.dump());
    } else {
      throw Error("unknown key {}; {}", quote(key), example);
    }
  }
  if (signal == nullptr) throw Error(R"("signal" must be a name; {})", example);
  if (!number) throw Error(R"("value" must be a number; {})", example);
  return {*signal, unit, *number};
}

}  // namespace

std::vector<PostedSample> parse_samples(std::string_view json) {
  // At the end of each object the library searches all that its parent holds. So each sample is
  // taken out as it ends, and anything else is refused as it starts.
  std::vector<PostedSample> samples;
  bool is_list = false;
  const auto take_sample = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    using enum Json::parse_event_t;
    is_list |= depth == 0 && event == array_start;
    if ((event == array_start && depth > 0) || (event == object_start && depth > (is_list ? 1 : 0)))
      throw Error("the JSON is nested; {}", example);
    if (depth != 1 || !is_list || event == object_start) return true;
    samples.push_back(parse_sample(parsed));
    return false;
  };
  const Json rest = Json::parse(to_utf8(json), take_sample, false);
  if (rest.is_discarded()) throw Error("the body is not JSON; {}", example);
  if (!is_list) samples.push_back(parse_sample(rest));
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
