#include "cli/reader/xml.hpp"

#include <expat.h>

#include <exception>
#include <memory>
#include <unordered_set>

#include "core/text/error.hpp"

namespace foreload {
namespace {

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

class XmlParser {
 public:
  XmlParser(const XmlHandlers& handlers, const char* encoding)
      : handlers_(handlers), parser_(XML_ParserCreate(encoding), XML_ParserFree) {
    XML_SetUserData(parser_.get(), this);
    XML_SetStartElementHandler(parser_.get(), callback<&XmlParser::open>);
    XML_SetEndElementHandler(parser_.get(), callback<&XmlParser::close>);
    XML_SetCharacterDataHandler(parser_.get(), callback<&XmlParser::add_text>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), callback<&XmlParser::refuse_doctype>);
  }

  void parse(std::string_view piece, bool last) {
    since_tag_ += piece.size();
    if (since_tag_ > max_between_tags)
      throw Error("a tag or a text is over the limit of {} MiB", max_between_tags >> 20);
    const auto status =
        XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) {
      throw Error("the XML is damaged at line {}: {}", XML_GetCurrentLineNumber(parser_.get()),
                  XML_ErrorString(XML_GetErrorCode(parser_.get())));
    }
  }

 private:
  static constexpr std::size_t max_between_tags = 4 << 20;
  static constexpr std::size_t max_name_bytes = 64 << 10;
  static constexpr int max_depth = 64;

  /// An exception must not pass through the C library.
  template <auto method, class... Args>
  static void callback(void* data, Args... args) {
    auto& self = *static_cast<XmlParser*>(data);
    try {
      if (!self.failure_) (self.*method)(args...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  void open(const char* name, const char** attributes) {
    if (++depth_ > max_depth) throw Error("the XML is nested over {} deep", max_depth);
    count_name(name);
    for (const char** pair = attributes; *pair != nullptr; pair += 2) count_name(*pair);
    since_tag_ = 0;
    text_.clear();
    handlers_.open(local_name(name), XmlAttributes(attributes));
  }

  /// The library keeps every name that it has seen.
  void count_name(std::string_view name) {
    if (names_.insert(std::hash<std::string_view>()(name)).second) name_bytes_ += name.size();
    if (name_bytes_ > max_name_bytes)
      throw Error("the XML's names are over the limit of {} KiB", max_name_bytes >> 10);
  }

  void close(const char* name) {
    --depth_;
    handlers_.close(local_name(name), text_);
    text_.clear();
  }

  void add_text(const char* text, int size) { text_.append(text, static_cast<std::size_t>(size)); }

  /// Its entities could expand without end.
  void refuse_doctype(const char* /*name*/, const char* /*system*/, const char* /*id*/,
                      int /*subset*/) {
    throw Error("XML with a DOCTYPE, at line {}, is not read",
                XML_GetCurrentLineNumber(parser_.get()));
  }

  const XmlHandlers& handlers_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  std::string text_;
  std::unordered_set<std::size_t> names_;
  std::size_t name_bytes_ = 0;
  std::size_t since_tag_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == name) return pair[1];
  }
  return {};
}

void parse_xml(const std::function<bool(std::string&)>& append_to, const XmlHandlers& handlers,
               const char* encoding) {
  XmlParser parser(handlers, encoding);
  for (std::string piece; append_to(piece); piece.clear()) parser.parse(piece, false);
  parser.parse("", true);
}

}  // namespace foreload
