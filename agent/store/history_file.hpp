#pragma once

// The one file that the agent keeps: its format, and what is done with one that cannot be used.

#include <SQLiteCpp/SQLiteCpp.h>
#include <SQLiteCpp/VariadicBind.h>

#include <filesystem>

#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {

using SQLite::Database;
using SQLite::Statement;

constexpr std::string_view history_file_name = "history.db";

class DirectoryInUse : public Error {
 public:
  using Error::Error;
};

/// Makes the directory if need be, and keeps other writers out of it while the result lives. Throws
/// DirectoryInUse or Error.
Descriptor lock_directory(const std::filesystem::path& path);

/// Makes the file if there is none. Throws if it is damaged or not ours, cannot be written, or is
/// from a newer version. In every such case it is left as it was.
Database open_to_write(const std::filesystem::path& file);

/// An agent may be writing the file meanwhile. Throws likewise.
Database open_to_read(const std::filesystem::path& file);

/// Copies the write-ahead log into the file, and waits for the disk. What it held then survives
/// the loss of the log. If a reader or a full disk prevents that, the next call does the work.
void checkpoint(Database& database);

bool has_log(const std::filesystem::path& file);

/// What has been lost of a file that is not open, as the end of a sentence; empty if nothing shows.
std::string find_loss(const std::filesystem::path& file);

/// Whether the error says that the file itself is unsound.
bool is_damage(const SQLite::Exception& error);

/// Renames the file, with its log, to a name that is free. Returns that. Throws Error.
std::filesystem::path set_aside(const std::filesystem::path& file);

/// Starts a statement afresh, with these values for its parameters. NaN is NULL.
Statement& with(Statement& statement, const auto&... values) {
  statement.reset();
  SQLite::bind(statement, values...);
  return statement;
}

void run_sql(Database& database, const std::string& sql, const auto&... values) {
  Statement statement(database, sql);
  with(statement, values...).exec();
}

/// Does all of `work` or none.
void in_transaction(Database& database, const auto& work) {
  SQLite::Transaction transaction(database, SQLite::TransactionBehavior::IMMEDIATE);
  work();
  transaction.commit();
}

}  // namespace foreload
