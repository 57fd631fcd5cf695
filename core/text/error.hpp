#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace foreload {

/// A fault in something the user gave or in the machine's state, never a bug of ours.
/// The message is shown as it is, so it says what is wrong and, where it can, the remedy.
class Error : public std::runtime_error {
 public:
  template <class... Args>
  explicit Error(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

}  // namespace foreload
