#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "core/text/error.hpp"
#include "core/text/spec.hpp"
#include "core/text/strings.hpp"

namespace foreload {

/// Makes the models of one kind from their specs.
template <class Model, class... Context>
class Registry {
 public:
  struct Entry {
    std::string_view name;
    std::unique_ptr<Model> (*make)(Spec&, Context...);
  };

  constexpr Registry(std::string_view kind, std::span<const Entry> entries)
      : kind_(kind), entries_(entries) {}

  [[nodiscard]] std::vector<std::string_view> names() const {
    std::vector<std::string_view> names;
    for (const Entry& entry : entries_) names.push_back(entry.name);
    return names;
  }

  /// Throws Error for an unknown name, an unknown key or a value out of range.
  [[nodiscard]] std::unique_ptr<Model> make(std::string_view text, Context... context) const {
    Spec spec(text);
    for (const Entry& entry : entries_) {
      if (entry.name != spec.name()) continue;
      auto model = entry.make(spec, context...);
      spec.reject_unknown_keys();
      return model;
    }
    throw Error("unknown {} {}; {}", kind_, quote(spec.name()), suggest(spec.name(), names()));
  }

 private:
  std::string_view kind_;
  std::span<const Entry> entries_;
};

}  // namespace foreload
