#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/text/duration.hpp"
#include "core/text/error.hpp"

namespace foreload {

/// An Error that already names its place in a file.
class LocatedError : public Error {
 public:
  using Error::Error;
};

/// A value in a config file, with its key and line. Every Error thrown while it is being read,
/// here or by the caller's own checks, comes out as `file:line: key: problem`.
class Setting {
 public:
  using Reader = std::function<void(const Setting&)>;

  struct Key {
    std::string_view name;
    Reader read;
  };

  /// Parses a TOML text, and calls `read` on its top table. Throws Error.
  static void parse(std::string_view toml, std::string_view file, const Reader& read);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] double number(double least, double most) const;
  [[nodiscard]] std::size_t count(std::size_t least, std::size_t most) const;
  [[nodiscard]] Duration duration(Duration least, Duration most) const;
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] bool is_number() const;

  /// Reads each item of a list, of which there must be from `least` to `most`.
  void items(std::size_t least, std::size_t most, const Reader& read) const;

  /// Reads a table whose keys are the user's own, in the file's order.
  void entries(const std::function<void(const std::string&, const Setting&)>& read) const;

  /// Reads a table that may hold only these keys.
  void table(const std::vector<Key>& keys) const;

  /// Runs a check, blaming this setting if it throws Error.
  void blame(const std::function<void()>& check) const;

 private:
  /// Keeps the TOML library out of this header.
  struct Node;

  Setting(const Node& node, std::string_view file, std::string key);

  [[noreturn]] void reject_type(std::string_view expected) const;
  [[nodiscard]] std::string place() const;

  std::shared_ptr<const Node> node_;
  std::string_view file_;
  std::string key_;
};

}  // namespace foreload
