#include "agent/store/history_file.hpp"

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/file.h>

#include "core/http/endpoint.hpp"
#include "core/runtime/read_file.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t application = 0x666F7265;  // "fore"
constexpr std::int64_t format_version = 1;

// It holds observations and issued forecasts, never a model's own state: models are rebuilt by
// replay, and so can change while this stays. Times are Unix seconds.
constexpr std::string_view schema = R"(
CREATE TABLE signals (
  id INTEGER PRIMARY KEY, selector TEXT NOT NULL, unit TEXT NOT NULL, UNIQUE (selector, unit));
CREATE TABLE samples (
  signal INTEGER NOT NULL, keep_until REAL NOT NULL,
  points BLOB NOT NULL  -- a time and a value for each sample, as little-endian doubles
);
CREATE TABLE means (
  signal INTEGER, start INTEGER, value REAL NOT NULL, PRIMARY KEY (signal, start)) WITHOUT ROWID;
CREATE TABLE forecasts (
  signal INTEGER, start INTEGER, predictor TEXT, horizon INTEGER,
  value REAL NOT NULL, lower REAL NOT NULL, upper REAL NOT NULL,
  held REAL NOT NULL,  -- the newest mean when it was issued
  PRIMARY KEY (signal, start, predictor, horizon)) WITHOUT ROWID;
CREATE TABLE runs (
  job TEXT, number INTEGER, id TEXT NOT NULL, start REAL NOT NULL,
  seconds REAL,  -- NULL while it runs
  failed INTEGER NOT NULL, PRIMARY KEY (job, number)) WITHOUT ROWID;
)";

// A version that does not know these tables ignores them, so they need no format of their own.
constexpr const char* later_tables = R"(
CREATE TABLE IF NOT EXISTS highs (  -- a slot's highest sample, where that is above its mean
  signal INTEGER, start INTEGER, value REAL NOT NULL, PRIMARY KEY (signal, start)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS sources (  -- what a signal measures, such as a probe's URL
  selector TEXT, unit TEXT, hash INTEGER NOT NULL,
  since REAL NOT NULL,  -- what is older was measured of something else
  PRIMARY KEY (selector, unit)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS weight (  -- the last one that balancers were told; one row
  time REAL NOT NULL, value INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS causes (  -- services whose use changed in an incident, as seen at `time`
  selector TEXT NOT NULL, time REAL NOT NULL, cgroup TEXT NOT NULL, resource TEXT NOT NULL,
  usual REAL NOT NULL, value REAL NOT NULL);
)";

/// False if it is empty.
bool check_format(Database& database) {
  const std::int64_t version = database.execAndGet("PRAGMA user_version");
  if (version > format_version) {
    throw Error("it is in format {}, from a newer foreload, and this one reads {}; upgrade again",
                version, format_version);
  }
  if (version == 0 && database.execAndGet("SELECT count(*) FROM sqlite_master").getInt() == 0)
    return false;
  if (database.execAndGet("PRAGMA application_id").getInt64() != application ||
      version != format_version)
    throw SQLite::Exception("it is not foreload's history", SQLITE_NOTADB);
  return true;
}

Database connect(const fs::path& file, int flags, std::string_view parameters = "") {
  constexpr int busy_timeout_ms = 2000;
  Database database(
      fmt::format("file://{}{}", percent_encoded(fs::absolute(file).native(), "/"), parameters),
      flags | SQLITE_OPEN_URI, busy_timeout_ms);
  // Closing must leave a file that turns out not to be ours as it was.
  sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
  database.exec("PRAGMA cache_size = -128");
  return database;
}

/// Where the log holds nothing the file is whole, and can be read without making any other.
Database look_at(const fs::path& file) {
  open_file(file);
  std::error_code absent;
  const bool whole = fs::is_empty(file.native() + "-wal", absent) || absent;
  if (!whole && fs::is_empty(file, absent))
    throw SQLite::Exception("it is empty, and its log is not", SQLITE_CORRUPT);
  return connect(file, SQLITE_OPEN_READONLY, whole ? "?immutable=1" : "");
}

}  // namespace

Descriptor lock_directory(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  Descriptor directory(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!directory) throw Error("{}", error ? error.message() : system_reason());
  if (flock(directory.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw DirectoryInUse("another agent is using this directory");
  return directory;
}

Database open_to_write(const fs::path& file) {
  if (std::error_code absent; fs::exists(file, absent)) {
    Database untouched = look_at(file);
    check_format(untouched);
    if (untouched.execAndGet("PRAGMA quick_check(1)").getString() != "ok")
      throw SQLite::Exception("it fails SQLite's integrity check", SQLITE_CORRUPT);
  }
  // SQLite would open such a file only to read, or fail without naming the cause.
  for (const fs::path& path : {file.parent_path(), file}) {
    if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) throw Error("{}", system_reason());
  }
  Database database = connect(file, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
  const bool made = check_format(database);
  sqlite3_db_config(database.getHandle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
  // With a log, a commit survives the death of the process without waiting for the disk.
  database.exec(
      "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
      "PRAGMA wal_autocheckpoint = 256; PRAGMA journal_size_limit = 2097152");
  in_transaction(database, [&] {
    database.exec(later_tables);
    if (made) return;
    database.exec(fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = {}", schema,
                              application, format_version));
  });
  return database;
}

Database open_to_read(const fs::path& file) {
  Database database = look_at(file);
  if (!check_format(database)) throw Error("it is empty");
  return database;
}

void checkpoint(Database& database) {
  (void)database.tryExec("PRAGMA wal_checkpoint(PASSIVE)");
}

bool has_log(const fs::path& file) {
  std::error_code absent;
  return fs::exists(file.native() + "-wal", absent);
}

// SQLite makes and removes the log's index together with the log.
std::string find_loss(const fs::path& file) {
  std::error_code absent;
  if (fs::is_empty(file, absent) &&
      (!has_log(file) || fs::is_empty(file.native() + "-wal", absent)))
    return "is empty; any history and runs that it held are lost";
  if (fs::exists(file.native() + "-shm", absent) && !has_log(file))
    return "has lost its -wal file, and with it up to five minutes of history";
  return {};
}

bool is_damage(const SQLite::Exception& error) {
  return error.getErrorCode() == SQLITE_CORRUPT || error.getErrorCode() == SQLITE_NOTADB;
}

fs::path set_aside(const fs::path& file) {
  std::error_code error;
  std::string name;
  for (int number = 1; name.empty() || fs::exists(name, error); ++number)
    name = fmt::format("{}.damaged-{}", file.native(), number);
  // The log goes first, or a new file could be taken to be its owner.
  for (const char* const suffix : {"-wal", "-shm", ""}) {
    fs::rename(file.native() + suffix, name + suffix, error);
    if (error && error != std::errc::no_such_file_or_directory)
      throw Error("it is damaged, and cannot be set aside: {}", error.message());
  }
  return name;
}

}  // namespace foreload
