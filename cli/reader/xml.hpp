#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace foreload {

/// An element's attributes, valid during the call that is given them.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

  /// By its name without any prefix; empty if it is absent.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

/// Elements are named without any prefix.
struct XmlHandlers {
  std::function<void(std::string_view name, const XmlAttributes&)> open;
  /// With the text since the last tag.
  std::function<void(std::string_view name, std::string_view text)> close = [](auto, auto) {};
};

/// Parses the pieces that `append_to` gives until it returns false, in bounded memory. Throws
/// Error, or what a handler throws. `encoding` overrides the document's own, unless it is null.
void parse_xml(const std::function<bool(std::string&)>& append_to, const XmlHandlers& handlers,
               const char* encoding = nullptr);

}  // namespace foreload
