#pragma once

#include <set>
#include <string>
#include <string_view>

#include "core/runtime/log.hpp"

namespace foreload {

/// What a reader assumes or passes over. Each is said once, however often the file is read.
class Remarks {
 public:
  Remarks() = default;  ///< says nothing
  Remarks(std::string file, Log log) : file_(std::move(file)), log_(std::move(log)) {}

  void note(std::string_view message) { say(Severity::info, message); }
  void warn(std::string_view message) { say(Severity::warning, message); }

  /// The zone in which the first time without one was placed; empty if there was no such time.
  std::string zone;

 private:
  void say(Severity severity, std::string_view message) {
    constexpr std::size_t max_remarks = 20;
    if (log_ && said_.size() < max_remarks && said_.emplace(message).second)
      log_(severity, file_ + ": " + std::string(message));
  }

  std::string file_;
  Log log_;
  std::set<std::string> said_;
};

}  // namespace foreload
