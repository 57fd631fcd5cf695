#include "core/runtime/log.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <set>

namespace foreload {
namespace {

/// systemd names the journal's stream by device and inode; a redirected stream will not match.
bool writing_to_journal() {
  const char* const stream = secure_getenv("JOURNAL_STREAM");
  struct stat status {};
  return stream != nullptr && fstat(STDERR_FILENO, &status) == 0 &&
         fmt::format("{}:{}", status.st_dev, status.st_ino) == stream;
}

}  // namespace

Log standard_error_log() {
  const auto prefixes = writing_to_journal()
                            ? std::array{"<6>", "<4>", "<3>"}
                            : std::array{"foreload: ", "foreload: warning: ", "foreload: error: "};
  return [prefixes](Severity severity, std::string_view message) {
    const auto line = fmt::format("{}{}\n", prefixes[static_cast<std::size_t>(severity)], message);
    std::fputs(line.c_str(), stderr);
  };
}

Log without_repeats(Log log) {
  struct Said {
    std::mutex mutex;
    std::set<std::string, std::less<>> lines;
  };
  return [log = std::move(log), said = std::make_shared<Said>()](Severity severity,
                                                                 std::string_view line) {
    const std::scoped_lock lock(said->mutex);
    if (said->lines.emplace(line).second) log(severity, line);
  };
}

struct ClosableLog::State {
  std::mutex mutex;
  Log log;
};

ClosableLog::ClosableLog(Log log) : state_(std::make_shared<State>()) {
  state_->log = std::move(log);
}

void ClosableLog::operator()(Severity severity, std::string_view message) const {
  const std::scoped_lock lock(state_->mutex);
  if (state_->log) state_->log(severity, message);
}

void ClosableLog::close() {
  const std::scoped_lock lock(state_->mutex);
  state_->log = nullptr;
}

}  // namespace foreload
