#include "agent/store/database.hpp"

#include <sqlite3.h>

#include <cmath>
#include <filesystem>
#include <system_error>

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

constexpr int busy_timeout_ms = 2000;

int check(sqlite3* database, int code) {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return code;
  const std::string reason = printable(sqlite3_errmsg(database));
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) throw Damaged("{}", reason);
  const int cause = sqlite3_system_errno(database);
  if (cause == 0 || (code != SQLITE_IOERR && code != SQLITE_CANTOPEN)) throw Error("{}", reason);
  throw Error("{}: {}", reason, std::generic_category().message(cause));
}

int check(sqlite3_stmt* statement, int code) {
  return check(sqlite3_db_handle(statement), code);
}

std::string uri_of(const std::string& path) {
  std::string uri = "file://";
  const std::string absolute = std::filesystem::absolute(path);
  for (const char c : absolute)
    uri += c == '?' || c == '#' || c == '%' ? fmt::format("%{:02X}", int{c}) : std::string{c};
  return uri;
}

}  // namespace

void Statement::Finalize::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

Statement::Statement(sqlite3* database, std::string_view sql) {
  sqlite3_stmt* made = nullptr;
  check(database,
        sqlite3_prepare_v2(database, sql.data(), static_cast<int>(sql.size()), &made, nullptr));
  statement_.reset(made);
}

bool Statement::next() {
  return check(statement_.get(), sqlite3_step(statement_.get())) == SQLITE_ROW;
}

std::int64_t Statement::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

double Statement::real(int column) const {
  if (sqlite3_column_type(statement_.get(), column) == SQLITE_NULL) return NAN;
  return sqlite3_column_double(statement_.get(), column);
}

std::string_view Statement::bytes(int column) const {
  const void* const first = sqlite3_column_blob(statement_.get(), column);
  return {static_cast<const char*>(first),
          static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Statement::reset() {
  sqlite3_reset(statement_.get());
}

void Statement::bind(int place, std::int64_t value) {
  check(statement_.get(), sqlite3_bind_int64(statement_.get(), place, value));
}

void Statement::bind(int place, double value) {
  check(statement_.get(), sqlite3_bind_double(statement_.get(), place, value));
}

// NOLINTBEGIN(performance-no-int-to-ptr): SQLITE_TRANSIENT is such a cast
void Statement::bind(int place, std::string_view text) {
  check(statement_.get(),
        sqlite3_bind_text64(statement_.get(), place, text.empty() ? "" : text.data(), text.size(),
                            SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind(int place, std::span<const std::byte> blob) {
  check(statement_.get(),
        sqlite3_bind_blob64(statement_.get(), place, blob.data(), blob.size(), SQLITE_TRANSIENT));
}
// NOLINTEND(performance-no-int-to-ptr)

void Database::Close::operator()(sqlite3* connection) const {
  sqlite3_close(connection);
}

Database::Database(const std::string& path, Access access) {
  const std::string uri = uri_of(path) + (access == Access::read_unchanging ? "?immutable=1" : "");
  const int mode =
      access == Access::write ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE : SQLITE_OPEN_READONLY;
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(uri.c_str(), &opened, mode | SQLITE_OPEN_URI, nullptr);
  connection_.reset(opened);
  check(opened, code);
  if (access == Access::write && sqlite3_db_readonly(opened, "main") == 1)
    throw Error("the file is read-only");
  sqlite3_busy_timeout(opened, busy_timeout_ms);
  sqlite3_db_config(opened, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Database::execute(const std::string& sql) {
  check(connection_.get(), sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Database::integer(std::string_view sql) {
  Statement statement = prepare(sql);
  return statement.next() ? statement.integer(0) : 0;
}

bool Database::has_moved() const {
  int moved = 0;
  sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_HAS_MOVED, &moved);
  return moved != 0;
}

void Database::checkpoint_on_close() {
  sqlite3_db_config(connection_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

// It fails only if the error has already ended the transaction.
void Database::roll_back() {
  sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace foreload
