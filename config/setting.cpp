#include "config/setting.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <map>

#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

std::string_view describe(toml::node_type type) {
  switch (type) {
    case toml::node_type::table: return "a table";
    case toml::node_type::array: return "a list";
    case toml::node_type::string: return "text";
    case toml::node_type::integer: return "a whole number";
    case toml::node_type::floating_point: return "a fraction";
    case toml::node_type::boolean: return "true or false";
    default: return "a date or time";
  }
}

}  // namespace

struct Setting::Node {
  const toml::node& value;
};

Setting::Setting(const Node& node, std::string_view file, std::string key)
    : node_(std::make_shared<const Node>(node)), file_(file), key_(std::move(key)) {}

void Setting::parse(std::string_view toml, std::string_view file, const Reader& read) {
  toml::table root;
  try {
    root = toml::parse(toml);
  } catch (const toml::parse_error& error) {
    throw Error("{}:{}: not valid TOML: {}; write key = value, with text and durations in quotes",
                file, error.source().begin.line, printable(error.description()));
  }
  read(Setting({root}, file, ""));
}

bool Setting::is_text() const {
  return node_->value.is_string();
}

bool Setting::is_number() const {
  return node_->value.is_number();
}

std::string Setting::text() const {
  if (!node_->value.is_string()) reject_type("text in quotes");
  return node_->value.value_or(std::string());
}

bool Setting::flag() const {
  if (!node_->value.is_boolean()) reject_type("true or false, without quotes");
  return node_->value.value_or(false);
}

double Setting::number() const {
  if (const auto* whole = node_->value.as_integer()) return static_cast<double>(whole->get());
  if (!node_->value.is_number()) reject_type("a number, without quotes");
  return node_->value.value_or(0.0);
}

double Setting::number(double least, double most) const {
  const double value = number();
  if (!(value >= least && value <= most)) {
    throw Error("{} is out of range; choose from {} to {}", value, least, most);
  }
  return value;
}

std::size_t Setting::count(std::size_t least, std::size_t most) const {
  if (!node_->value.is_integer()) reject_type("a whole number, without quotes");
  return static_cast<std::size_t>(number(static_cast<double>(least), static_cast<double>(most)));
}

Duration Setting::duration(Duration least, Duration most) const {
  const Duration value = parse_duration(text());
  if (value < least || value > most) {
    throw Error("{} is out of range; choose from {} to {}", quote(text()), format_duration(least),
                format_duration(most));
  }
  return value;
}

void Setting::items(std::size_t least, std::size_t most, const Reader& read) const {
  const toml::array* const list = node_->value.as_array();
  if (list == nullptr) reject_type("a list in [brackets]");
  if (list->size() < least || list->size() > most) {
    throw Error("the list has {} items; give from {} to {}", list->size(), least, most);
  }
  for (const toml::node& node : *list) {
    const Setting item({node}, file_, key_);
    item.blame([&] { read(item); });
  }
}

void Setting::entries(const std::function<void(const std::string&, const Setting&)>& read) const {
  const toml::table* const table = node_->value.as_table();
  if (table == nullptr) reject_type(fmt::format("a table, headed [{}]", key_));
  std::map<std::pair<toml::source_position, std::string>, const toml::node*> in_order;
  for (const auto& pair : *table)
    in_order[{pair.second.source().begin, std::string(pair.first.str())}] = &pair.second;
  for (const auto& [place, node] : in_order) {
    const std::string& name = place.second;
    const Setting entry({*node}, file_, (key_.empty() ? "" : key_ + ".") + printable(name));
    entry.blame([&] { read(name, entry); });
  }
}

void Setting::table(const std::vector<Key>& keys) const {
  entries([&](const std::string& name, const Setting& entry) {
    const auto key = std::ranges::find(keys, name, &Key::name);
    if (key != keys.end()) {
      key->read(entry);
      return;
    }
    std::vector<std::string_view> known(keys.size());
    std::ranges::transform(keys, known.begin(), &Key::name);
    throw LocatedError("{}: unknown key {}{}; {}", entry.place(), quote(name),
                       key_.empty() ? "" : " in [" + key_ + "]", suggest(name, known));
  });
}

void Setting::blame(const std::function<void()>& check) const {
  try {
    check();
  } catch (const LocatedError&) {
    throw;
  } catch (const Error& error) {
    throw LocatedError("{}: {}: {}", place(), key_, error.what());
  }
}

void Setting::reject_type(std::string_view expected) const {
  throw Error("found {}; write {}", describe(node_->value.type()), expected);
}

std::string Setting::place() const {
  return fmt::format("{}:{}", file_, node_->value.source().begin.line);
}

}  // namespace foreload
