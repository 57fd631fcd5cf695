#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

/// Cuts a stream into its outermost objects, so that only one is in memory at a time.
class ObjectCutter {
 public:
  void add(std::string_view text, const std::function<void(const nlohmann::json&)>& use) {
    for (const char c : text) {
      if (depth_ == 0 && c != '{') {
        pass_between_objects(c);
        continue;
      }
      object_ += c;
      follow(c);
      if (depth_ > 0) continue;
      use(nlohmann::json::parse(to_utf8(object_)));
      object_.clear();
      values_ = 0;
    }
    if (object_.size() > max_json_bytes || values_ > max_values) {
      throw Error("over the limit of {} MiB or {} values for JSON; export a shorter range",
                  max_json_bytes >> 20, max_values);
    }
  }

  [[nodiscard]] bool is_whole() const { return depth_ == 0 && open_arrays_ == 0; }

 private:
  static constexpr std::size_t max_values = 5'000'000;
  static constexpr int max_depth = 64;

  void pass_between_objects(char c) {
    if (c == '[' || c == ']') {
      open_arrays_ += c == '[' ? 1 : -1;
    } else if (!is_space(c) && std::string_view(",\xEF\xBB\xBF\x1A").find(c) == std::string::npos) {
      throw Error("the JSON has {} where an object should start", quote({&c, 1}));
    }
  }

  void follow(char c) {
    if (std::exchange(escaped_, false)) return;
    escaped_ = in_string_ && c == '\\';
    in_string_ ^= c == '"';
    if (in_string_) return;
    if (c == '{' || c == '[' || c == ',') ++values_;
    if (c == '}' || c == ']') --depth_;
    if ((c == '{' || c == '[') && ++depth_ > max_depth)
      throw Error("the JSON is nested too deeply");
  }

  std::string object_;
  std::size_t values_ = 0;
  int depth_ = 0;
  int open_arrays_ = 0;
  bool in_string_ = false;
  bool escaped_ = false;
};

}  // namespace

std::vector<std::string_view> first_keys(const Document& document) {
  std::vector<std::string_view> keys;
  std::string_view text = document.is_json ? std::string_view(document.start) : "";
  while (take_until(text, '"'), !text.empty()) {
    std::size_t end = 0;
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2U : 1U;
    const std::string_view string = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    take_while(text, is_space);
    if (text.starts_with(':')) keys.push_back(string);
  }
  return keys;
}

bool has_key(const Document& document, std::string_view key) {
  return std::ranges::count(first_keys(document), key) > 0;
}

void each_object(const Document& document,
                 const std::function<void(const nlohmann::json&)>& use) try {
  ObjectCutter cutter;
  TextCursor cursor(document.source);
  for (std::string piece; cursor.append_to(piece); piece.clear()) cutter.add(piece, use);
  if (!cutter.is_whole()) throw Error("the JSON is cut short");
} catch (const nlohmann::json::exception& error) {
  std::string_view reason = error.what();
  take_until(reason, ' ');  // the library's number for it
  throw Error("{}: the JSON is not as its tool writes it: {}", document.source.name(),
              printable(reason.substr(0, 200)));
} catch (const Error& error) {
  throw Error("{}: {}", document.source.name(), error.what());
}

std::string cell_of(const nlohmann::json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value.get<bool>() ? "true" : "false";
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  if (value.is_number_unsigned()) return std::to_string(value.get<std::uint64_t>());
  return value.is_number() ? std::to_string(value.get<std::int64_t>()) : "";
}

std::string cell_of(const nlohmann::json& object, const char* key) {
  return object.contains(key) ? cell_of(object[key]) : "";
}

const nlohmann::json& items_of(const nlohmann::json& object, const char* key) {
  static const nlohmann::json none;
  return object.contains(key) && object[key].is_structured() ? object[key] : none;
}

}  // namespace foreload
