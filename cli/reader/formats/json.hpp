#pragma once

#include <nlohmann/json.hpp>

#include "cli/reader/formats/parser.hpp"

namespace foreload {

/// The most text in one JSON value.
constexpr std::size_t max_json_bytes = 128 << 20;

/// The keys near the start of a JSON document, at any depth. Other documents have none.
std::vector<std::string_view> first_keys(const Document& document);
bool has_key(const Document& document, std::string_view key);

/// Calls `use` on each object at the top of a document or in an array there. They may follow each
/// other, as lines and pages do. A missing key or a wrong type in `use` becomes an Error.
void each_object(const Document& document, const std::function<void(const nlohmann::json&)>& use);

/// A string, a number or a truth value as the text of a cell. Anything else is empty.
std::string cell_of(const nlohmann::json& value);

/// The same of an object's member, which may be absent.
std::string cell_of(const nlohmann::json& object, const char* key);

/// An object's member that is an array or an object; empty if it is absent.
const nlohmann::json& items_of(const nlohmann::json& object, const char* key);

}  // namespace foreload
