#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace foreload {

/// A model's name and parameters, written `name` or `name:key=value,...`.
///
/// A model's factory asks for each key that it knows. Whatever is left is then the user's
/// mistake, and the keys that were asked for are the remedy. Every method throws Error.
class Spec {
 public:
  explicit Spec(std::string_view text);

  [[nodiscard]] const std::string& name() const { return name_; }

  std::optional<std::string> text(std::string_view key);
  std::optional<std::size_t> count(std::string_view key, std::size_t least, std::size_t most);
  std::optional<double> number(std::string_view key, double least, double most);

  void reject_unknown_keys() const;
  [[noreturn]] void reject(std::string_view key, std::string_view expected) const;

 private:
  struct Parameter {
    std::string key;
    std::string value;
  };

  [[nodiscard]] const Parameter* find(std::string_view key) const;

  std::string name_;
  std::vector<Parameter> parameters_;
  std::vector<std::string_view> known_keys_;
};

}  // namespace foreload
