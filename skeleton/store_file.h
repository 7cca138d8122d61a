#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>

#include "skeleton/file_hold.h"
#include "skeleton/sqlite.h"

namespace bj {

/// Covers the tables, the records and the stabilizer's canonical form.
constexpr std::int64_t skeleton_format = 2;
/// Its records are records of the present format too, so converting it only changes the number.
constexpr std::int64_t oldest_skeleton_format = 1;

/// Twice SQLite's default, which takes a third off the scan of the cores.
constexpr std::size_t skeleton_page_bytes = 8192;

/// About a million small lemmas, and little enough for a cache folder.
constexpr std::uint64_t default_size_cap = std::uint64_t{1} << 30;

constexpr const char* skeleton_folder = "SKELETON";
constexpr const char* skeleton_file = "skeleton.db";

/// The path of the database under `root`. An empty root is the current folder.
std::string store_path(const std::string& root);

/// Gives an empty database the tables of a skeleton.
void create_tables(sql::connection& database);

enum class store_access : std::uint8_t {
  existing,
  /// Makes the folders and the file if they are missing.
  create,
};

class held_vfs;

/// A database of this format. The only code that knows how one is made, opened and closed.
///
/// Its files are open and locked only during a visit, so between visits it is plain memory, and a
/// process may fork. Each connection has SQLite's exclusive locking mode, and so a private index of
/// the write-ahead log. A visit that finds the files changed by another starts a new connection.
class store_file {
 public:
  class visit;
  class transaction;

  /// Null if there is no skeleton at `path` yet. Throws store_error, and then has changed nothing
  /// in a file of another program or a newer format. It hardly waits for a lock, and nor do visits:
  /// see despite_locks().
  static std::unique_ptr<store_file> open(const std::string& path, store_access access);

  explicit store_file(const std::string& path);
  store_file(const store_file&) = delete;
  store_file& operator=(const store_file&) = delete;
  ~store_file();

  const store_paths& paths() const { return paths_; }
  /// From now on a long statement reports to `guard`, as sql::connection::report_to() says.
  void report_to(watchdog& guard);

  // These three are for the time between visits.

  /// Moves the log into the file, unless others use it for longer than `patience`. The default is
  /// enough to get in between their look-ups. Throws store_error.
  void checkpoint(std::chrono::milliseconds patience = std::chrono::milliseconds(2));
  /// The same, if the log has grown so long that reading it costs more.
  void checkpoint_if_due();
  /// Has that done at the end. Otherwise a short log stays.
  void checkpoint_on_close() { longest_log_left_ = 0; }

  /// The file and its write-ahead log.
  std::uint64_t disk_bytes() const;
  /// The bytes of the pages in use. It takes no scan.
  std::uint64_t used_bytes();

  // The rest need a visit.

  sql::connection& database() { return database_.value(); }
  std::int64_t format() { return database().number("PRAGMA user_version"); }
  /// The most that used_bytes() may be, 0 for no limit. Nothing if the setting is damaged.
  std::optional<std::uint64_t> size_cap();
  void set_size_cap(std::uint64_t bytes);

 private:
  bool seems_unchanged();
  void connect(const file_hold& hold);
  void make_tables();

  store_paths paths_;
  std::unique_ptr<held_vfs> layer_;
  std::optional<sql::connection> database_;
  /// The state of the files that `database_` knows.
  file_stamp stamp_;
  /// Whether any change since then shows in the sizes and times of the files.
  bool changes_show_ = false;
  std::chrono::steady_clock::time_point next_look_;
  bool has_tables_ = false;
  bool has_present_format_ = false;
  bool visited_ = false;
  watchdog* guard_ = nullptr;
  /// After this object's last write.
  std::int64_t log_bytes_ = 0;
  std::int64_t longest_log_left_;
  /// Whether another has written since the last checkpoint.
  bool has_company_ = false;
};

/// The files under a lock, and a connection that is up to date with them. A reader sees one state
/// from start to end, whatever others write. Throws store_error.
class store_file::visit {
 public:
  visit(store_file& file, hold_kind kind);
  /// For one short look-up. While the files seem unchanged, it opens them only for a page that is
  /// not in the connection's cache. If they then turn out otherwise, that counts as a lock.
  explicit visit(store_file& file);
  visit(const visit&) = delete;
  visit& operator=(const visit&) = delete;
  ~visit();

 private:
  friend class store_file;
  enum class tables : std::uint8_t { needed, wanted };

  visit(store_file& file, hold_kind kind, std::chrono::milliseconds patience, tables need);
  void begin(hold_kind kind, std::chrono::milliseconds patience, tables need);
  void bring_up_to_date(hold_kind kind, tables need);
  file_hold* take_late_hold() noexcept;
  void end(bool failed) noexcept;

  store_file& file_;
  std::optional<file_hold> hold_;
  bool writes_ = false;
  int exceptions_before_ = std::uncaught_exceptions();
};

/// A visit that writes, and rolls back unless it is committed. It converts a file of an older
/// format.
class store_file::transaction {
 public:
  explicit transaction(store_file& file);
  void commit();

 private:
  store_file& file_;
  visit visit_;
  sql::transaction writing_;
};

}  // namespace bj
