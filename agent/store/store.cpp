#include "agent/store/store.hpp"

#include <fcntl.h>
#include <sys/file.h>

#include "agent/store/history_file.hpp"

namespace foreload {
namespace {

// Each try reads the whole file.
constexpr std::chrono::minutes retry_interval{1};
constexpr std::chrono::seconds urgent_retry_interval{1};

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
  return writable_ ? std::optional(openings_) : std::nullopt;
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
  if (writable_ && database_ && database_->has_moved()) {
    log_(Severity::warning, fmt::format("{} has gone; opening it again", file_.native()));
    directory_lock_ = Descriptor();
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
    lock_directory();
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

void Store::lock_directory() {
  if (directory_lock_) return;
  std::error_code error;
  std::filesystem::create_directories(directory_, error);
  Descriptor directory(::open(directory_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!directory) throw Error("{}", error ? error.message() : system_reason());
  if (flock(directory.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error("another agent is using this directory");
  directory_lock_ = std::move(directory);
}

void Store::replace_damaged(const Error& damage) {
  const std::string reason = damage.what();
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
  } catch (const Damaged& damage) {
    fail(damage);
    writable_ = false;  // opening it again will set it aside
  } catch (const Error& error) {
    fail(error);
  }
  return false;
}

void Store::fail(const std::exception& error) {
  ++failures_;
  if (failing_.exchange(true)) return;
  log_(Severity::warning,
       fmt::format("cannot store history in {}: {}; the agent goes on, and will keep trying",
                   file_.native(), error.what()));
}

}  // namespace foreload
