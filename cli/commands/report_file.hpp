#pragma once

#include <filesystem>
#include <fstream>

#include "cli/commands/command.hpp"
#include "core/runtime/descriptor.hpp"

namespace foreload {

/// `--html FILE`. It is checked before the work begins.
class ReportFile {
 public:
  static Option option() {
    return {"--html", "FILE", "Also write a report with charts, as one file"};
  }

  /// `--html *.csv` would otherwise write the report over the first trace.
  explicit ReportFile(const Arguments& arguments) : path_(arguments.text("--html").value_or("")) {
    std::error_code absent;
    const auto extension = path_.extension();
    if (std::filesystem::is_regular_file(path_, absent) &&
        !std::filesystem::is_empty(path_, absent) && extension != ".html" && extension != ".htm") {
      throw UsageError("--html: {} exists and is not named .html; choose another name",
                       path_.native());
    }
  }

  /// Calls `render` only if a report was asked for.
  void write(const std::function<std::string()>& render) const {
    if (path_.empty()) return;
    const std::string html = render();
    std::ofstream file(path_, std::ios::binary);
    file << html << std::flush;
    if (!file) throw Error("cannot write {}: {}", path_.native(), system_reason());
  }

 private:
  std::filesystem::path path_;
};

}  // namespace foreload
