#include "agent/store/store.hpp"

#include <sqlite3.h>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

// Each try reads the whole file.
constexpr std::chrono::minutes retry_interval{1};
constexpr std::chrono::seconds urgent_retry_interval{1};

/// Whether the file has been deleted, renamed or emptied since it was opened.
bool has_gone(const Database& database, const std::filesystem::path& file) {
  int moved = 0;
  sqlite3_file_control(database.getHandle(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  std::error_code absent;
  return moved != 0 || std::filesystem::is_empty(file, absent);
}

}  // namespace

Store::Store(std::filesystem::path directory, std::function<Instant()> clock, Log log)
    : directory_(std::move(directory)),
      file_(directory_ / history_file_name),
      clock_(std::move(clock)),
      log_(std::move(log)) {
  if (is_wanted()) open();
}

bool Store::read(const Work& work) {
  const std::scoped_lock lock(mutex_);
  return attempt(work);
}

bool Store::write(const Work& work) {
  if (!is_wanted()) return false;
  const std::scoped_lock lock(mutex_);
  reopen_if_due(retry_interval);
  if (!writable_ || !attempt(work)) return false;
  if (failing_.exchange(false)) log_(Severity::info, "history is being stored again");
  return true;
}

std::optional<std::uint64_t> Store::make_writable() {
  const std::scoped_lock lock(mutex_);
  reopen_if_due(urgent_retry_interval);
  return writable_ ? std::optional(openings()) : std::nullopt;
}

void Store::close() {
  const std::scoped_lock lock(mutex_);
  closed_ = true;
  writable_ = false;
  database_.reset();
  directory_lock_ = Descriptor();
}

void Store::reopen_if_due(std::chrono::seconds since_last_try) {
  if (closed_) return;
  if (writable_ && database_ && has_gone(*database_, file_)) {
    // Closing would copy the log into what is left of the file.
    sqlite3_db_config(database_->getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    log_(Severity::warning, fmt::format("{} has gone; opening it again", file_.native()));
    directory_lock_ = Descriptor();
    open();
  } else if (writable_ && !has_log(file_)) {
    // The deleted log is still open, and closing copies it into the file.
    log_(Severity::warning,
         fmt::format("{}-wal was deleted; its contents are kept", file_.native()));
    open();
  } else if (!writable_ && clock_() - opened_at_ >= since_last_try) {
    open();
  }
}

void Store::open() {
  writable_ = false;
  ++openings_;
  opened_at_ = clock_();
  database_.reset();
  try {
    if (!directory_lock_) directory_lock_ = lock_directory(directory_);
    if (const std::string loss = find_loss(file_); !loss.empty() && !failing_)
      log_(Severity::warning, fmt::format("{} {}", file_.native(), loss));
    try {
      database_ = open_to_write(file_);
    } catch (const SQLite::Exception& error) {
      if (!is_damage(error)) throw;
      replace_damaged(printable(error.what()));
    }
    writable_ = true;
  } catch (const std::exception& error) {
    fail(error.what());
    try {
      database_ = open_to_read(file_);
    } catch (const std::runtime_error&) {
      return;  // the log already has the cause
    }
  }
}

void Store::replace_damaged(const std::string& reason) {
  database_.reset();
  const std::filesystem::path kept = set_aside(file_);
  log_(Severity::warning, fmt::format("{} is damaged ({}); it is now {}, and history starts afresh",
                                      file_.native(), reason, kept.filename().native()));
  database_ = open_to_write(file_);
}

bool Store::attempt(const Work& work) {
  if (!database_) return false;
  try {
    work(*database_);
    return true;
  } catch (const SQLite::Exception& error) {
    const int cause =
        error.getErrorCode() == SQLITE_IOERR ? sqlite3_system_errno(database_->getHandle()) : 0;
    fail(error.what() + (cause != 0 ? ": " + std::generic_category().message(cause) : ""));
    if (is_damage(error)) writable_ = false;  // opening it again will set it aside
  }
  return false;
}

void Store::fail(std::string_view cause) {
  ++failures_;
  if (failing_.exchange(true)) return;
  log_(Severity::warning,
       fmt::format("cannot store history in {}: {}; the agent goes on, and will keep trying",
                   file_.native(), printable(cause)));
}

}  // namespace foreload
