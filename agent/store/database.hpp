#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/text/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace foreload {

/// An Error that says that the file itself is unsound.
class Damaged : public Error {
 public:
  using Error::Error;
};

/// One prepared SQL statement. Every method throws Error.
class Statement {
 public:
  Statement(sqlite3* database, std::string_view sql);

  /// Starts it afresh, with these for its parameters.
  template <class... Values>
  Statement& with(const Values&... values) {
    reset();
    [[maybe_unused]] int place = 0;
    (bind(++place, values), ...);
    return *this;
  }

  /// Whether there is another row.
  bool next();

  template <class... Values>
  void run(const Values&... values) {
    with(values...);
    while (next()) {
    }
  }

  [[nodiscard]] std::int64_t integer(int column) const;
  [[nodiscard]] double real(int column) const;  ///< NaN for NULL
  [[nodiscard]] std::string_view bytes(int column) const;

 private:
  struct Finalize {
    void operator()(sqlite3_stmt* statement) const;
  };

  void reset();
  void bind(int place, std::int64_t value);
  void bind(int place, double value);  ///< NaN is NULL
  void bind(int place, std::string_view text);
  void bind(int place, std::span<const std::byte> blob);

  std::unique_ptr<sqlite3_stmt, Finalize> statement_;
};

/// A connection to SQLite, for one thread at a time. Every method throws Error.
class Database {
 public:
  enum class Access { write, read, read_unchanging };

  Database(const std::string& path, Access access);

  void execute(const std::string& sql);
  [[nodiscard]] Statement prepare(std::string_view sql) { return {connection_.get(), sql}; }

  /// The first column of the first row.
  std::int64_t integer(std::string_view sql);

  /// Does all of `work` or none.
  template <class Work>
  void transaction(Work work) {
    execute("BEGIN IMMEDIATE");
    try {
      work();
      execute("COMMIT");
    } catch (...) {
      roll_back();
      throw;
    }
  }

  /// Whether its file has been deleted or renamed since it was opened.
  [[nodiscard]] bool has_moved() const;

  /// Until this is called, closing leaves the file as it was.
  void checkpoint_on_close();

 private:
  struct Close {
    void operator()(sqlite3* connection) const;
  };

  void roll_back();

  std::unique_ptr<sqlite3, Close> connection_;
};

}  // namespace foreload
