#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "library/formula/digest.h"
#include "library/formula/watchdog.h"

struct sqlite3;
struct sqlite3_stmt;

/// Ownership and error handling around SQLite's C API. Every failure throws store_error.
namespace bj::sql {

/// One run of a prepared statement. Its end releases the statement and its read lock.
class query {
 public:
  query(const query&) = delete;
  query& operator=(const query&) = delete;
  query(query&&) = default;
  ~query() = default;

  /// Binds the next parameter. Bytes are not copied, so they must outlive the last step.
  void bind(std::int64_t number);
  void bind(std::string_view bytes);
  void bind(const digest& name);

  /// Steps to the next row, and tells whether there is one.
  bool next();
  std::int64_t number(int column) const;
  /// Valid until the next step.
  std::string_view bytes(int column) const;
  /// Nothing if the column does not have a digest's length.
  std::optional<digest> name(int column) const;

 private:
  friend class connection;
  struct resetter {
    void operator()(sqlite3_stmt* statement) const;
  };
  explicit query(sqlite3_stmt* statement) : statement_(statement) {}

  std::unique_ptr<sqlite3_stmt, resetter> statement_;
  int bound_ = 0;
};

/// For one thread at a time.
class connection {
 public:
  /// `parameters` is the query part of an SQLite URI, such as "mode=ro".
  connection(const std::string& path, const std::string& parameters);

  /// Starts the statement `text`, a string literal, which is prepared on its first use. Runs of the
  /// same statement must not overlap.
  template <class... values>
  query ask(const char* text, const values&... parameters) {
    query started(prepared(text));
    (started.bind(parameters), ...);
    return started;
  }
  /// Runs a statement that returns no rows, and tells how many it changed.
  template <class... values>
  std::int64_t change(const char* text, const values&... parameters) {
    ask(text, parameters...).next();
    return changes();
  }
  /// The first column of the first row, or 0.
  std::int64_t number(const char* text);
  /// Runs any number of statements once.
  void run(const std::string& script);

  /// From now on a long statement reports to `guard`, and throws `stopped` when that expires.
  /// The guard, not the exception, knows why.
  void report_to(watchdog& guard);
  /// Whether closing the last connection moves the write-ahead log into the file. At first, no.
  void checkpoint_on_close(bool wanted);
  /// Ends the open transaction, if there is one.
  void roll_back() noexcept;

 private:
  struct closer {
    void operator()(sqlite3* handle) const;
    void operator()(sqlite3_stmt* statement) const;
  };
  sqlite3_stmt* prepared(const char* text);
  std::int64_t changes() const;

  std::unique_ptr<sqlite3, closer> handle_;
  std::unordered_map<const char*, std::unique_ptr<sqlite3_stmt, closer>> statements_;
};

/// Rolls back unless it is committed.
class transaction {
 public:
  enum purpose : std::uint8_t { reading, writing };

  /// A writer takes its lock at once: SQLite does not wait for one that upgrades a read.
  transaction(connection& database, purpose what_for) : database_(database) {
    database_.change(what_for == writing ? "BEGIN IMMEDIATE" : "BEGIN");
  }
  transaction(const transaction&) = delete;
  transaction& operator=(const transaction&) = delete;
  ~transaction() { database_.roll_back(); }

  void commit() { database_.change("COMMIT"); }

 private:
  connection& database_;
};

}  // namespace bj::sql
