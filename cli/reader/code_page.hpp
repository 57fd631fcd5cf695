#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace foreload {

/// Tells the code page of a text that has no mark, by which reading of its words is least odd.
class CodePageSurvey {
 public:
  /// Takes the text's next bytes. An empty piece ends it.
  void add(std::string_view bytes);

  /// Empty for UTF-8 and Windows-1252, which `to_utf8` tells apart cell by cell.
  [[nodiscard]] std::optional<std::string> code_page() const;

 private:
  void end_word();

  std::string word_;
  std::set<std::string> words_;  ///< those that are not UTF-8
  std::set<std::string> utf8_words_;
};

}  // namespace foreload
