#pragma once

// Label matchers for PromQL, each with a comma after it, so that they can be joined.

#include <set>
#include <span>

#include "core/signals/signal.hpp"

namespace foreload {

/// From a selector such as `{env="prod"}`, with or without its braces. Throws Error.
std::string parse_matchers(std::string_view selector);

/// Matches just these values of a label, whatever characters they have.
std::string matcher_of(std::string_view label, const std::set<std::string>& values);

/// Throws Error if PromQL would not take it for a label's name.
std::string checked_label_name(std::string_view name);

/// Only the labels with these names, in their own order.
Labels only(const Labels& labels, std::span<const std::string> names);

}  // namespace foreload
