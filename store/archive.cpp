#include "store/archive.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "store/history_file.hpp"

namespace foreload {
namespace {

// Each try reads the whole file.
constexpr std::chrono::minutes between_tries{1};
constexpr std::chrono::seconds between_urgent_tries{1};

}  // namespace

Archive::Archive(std::filesystem::path directory, std::function<Instant()> clock, Log log)
    : directory_(std::move(directory)),
      file_(directory_ / history_file_name),
      clock_(std::move(clock)),
      log_(std::move(log)) {
  if (is_wanted()) open();
}

bool Archive::read(const Work& work) {
  const std::scoped_lock turn(turn_);
  return attempt(work);
}

bool Archive::write(const Work& work) {
  if (!is_wanted()) return false;
  const std::scoped_lock turn(turn_);
  reopen_if_due(between_tries);
  if (!writable_ || !attempt(work)) return false;
  if (failing_.exchange(false)) log_(Severity::info, "history is being stored again");
  return true;
}

std::optional<std::uint64_t> Archive::make_writable() {
  const std::scoped_lock turn(turn_);
  reopen_if_due(between_urgent_tries);
  return writable_ ? std::optional(openings_) : std::nullopt;
}

void Archive::reopen_if_due(std::chrono::seconds since_last_try) {
  if (writable_ && database_ && database_->has_moved()) {
    log_(Severity::warning, fmt::format("{} has gone; opening it again", file_.native()));
    claim_ = Descriptor();
    open();
  } else if (!writable_ && clock_() - opened_at_ >= since_last_try) {
    open();
  }
}

void Archive::open() {
  writable_ = false;
  ++openings_;
  opened_at_ = clock_();
  database_.reset();
  try {
    claim_directory();
    try {
      database_ = open_to_write(file_);
    } catch (const Damaged& damage) {
      replace_damaged(damage);
    }
    writable_ = true;
  } catch (const std::exception& error) {
    fail(error);
    try {
      database_ = open_to_read(file_);
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): the log already has the cause
    }
  }
}

void Archive::claim_directory() {
  if (claim_) return;
  std::error_code error;
  std::filesystem::create_directories(directory_, error);
  Descriptor directory(::open(directory_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!directory) throw Error("{}", error ? error.message() : system_reason());
  if (flock(directory.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error("another agent is using this directory");
  claim_ = std::move(directory);
}

void Archive::replace_damaged(const Error& damage) {
  const std::string reason = damage.what();
  database_.reset();
  const std::filesystem::path kept = set_aside(file_);
  log_(Severity::warning, fmt::format("{} is damaged ({}); it is now {}, and history starts afresh",
                                      file_.native(), reason, kept.filename().native()));
  database_ = open_to_write(file_);
}

bool Archive::attempt(const Work& work) {
  if (!database_) return false;
  try {
    work(*database_);
    return true;
  } catch (const Damaged& damage) {
    fail(damage);
    writable_ = false;  // opening it again will set it aside
  } catch (const Error& error) {
    fail(error);
  }
  return false;
}

void Archive::fail(const std::exception& error) {
  ++failures_;
  if (failing_.exchange(true)) return;
  log_(Severity::warning,
       fmt::format("cannot store history in {}: {}; the agent goes on, and will keep trying",
                   file_.native(), error.what()));
}

}  // namespace foreload
