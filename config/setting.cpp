#include "config/setting.hpp"

#include <algorithm>

#include "text/encoding.hpp"
#include "text/strings.hpp"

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

std::string Setting::text() const {
  if (!node_.is_string()) reject_type("text in quotes");
  return node_.value_or(std::string());
}

bool Setting::flag() const {
  if (!node_.is_boolean()) reject_type("true or false, without quotes");
  return node_.value_or(false);
}

double Setting::number() const {
  if (const auto* whole = node_.as_integer()) return static_cast<double>(whole->get());
  if (!node_.is_number()) reject_type("a number, without quotes");
  return node_.value_or(0.0);
}

double Setting::number(double least, double most) const {
  const double value = number();
  if (!(value >= least && value <= most)) {
    throw Error("{} is out of range; choose from {} to {}", value, least, most);
  }
  return value;
}

std::size_t Setting::count(std::size_t least, std::size_t most) const {
  if (!node_.is_integer()) reject_type("a whole number, without quotes");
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
  const toml::array* const list = node_.as_array();
  if (list == nullptr) reject_type("a list in [brackets]");
  if (list->size() < least || list->size() > most) {
    throw Error("the list has {} items; give from {} to {}", list->size(), least, most);
  }
  for (const toml::node& node : *list) {
    const Setting item(node, file_, key_);
    item.blame([&] { read(item); });
  }
}

void Setting::entries(const std::function<void(const std::string&, const Setting&)>& read) const {
  const toml::table* const table = node_.as_table();
  if (table == nullptr) reject_type(fmt::format("a table, headed [{}]", key_));
  for (const auto& pair : *table) {
    const std::string name(pair.first.str());
    const Setting entry(pair.second, file_, (key_.empty() ? "" : key_ + ".") + printable(name));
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
  throw Error("found {}; write {}", describe(node_.type()), expected);
}

std::string Setting::place() const {
  return fmt::format("{}:{}", file_, node_.source().begin.line);
}

}  // namespace foreload
