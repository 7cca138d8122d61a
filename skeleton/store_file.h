#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "skeleton/sqlite.h"

namespace bj {

/// Covers the tables, the records and the stabilizer's canonical form.
constexpr std::int64_t skeleton_format = 2;
/// Its records are records of the present format too, so converting it only changes the number.
constexpr std::int64_t oldest_skeleton_format = 1;

/// About a million small lemmas, and little enough for a cache folder.
constexpr std::uint64_t default_size_cap = std::uint64_t{1} << 30;

constexpr const char* skeleton_folder = "SKELETON";
constexpr const char* skeleton_file = "skeleton.db";

/// The path of the database under `root`. An empty root is the current folder.
std::string store_path(const std::string& root);

enum class store_access : std::uint8_t {
  read,
  /// Read, and write if the file allows it.
  update,
  /// The same, after making the folders and the file if they are missing.
  create,
};

/// An open database of this format. The only code that knows how one is made, opened and closed.
class store_file {
 public:
  /// Null if there is no skeleton at `path` yet. Throws store_error, and then has changed nothing
  /// in a file of another program or a newer format. It hardly waits for a lock, and nor do
  /// later statements: see despite_locks().
  static std::unique_ptr<store_file> open(const std::string& path, store_access access);

  store_file(std::string path, sql::connection database);
  store_file(const store_file&) = delete;
  store_file& operator=(const store_file&) = delete;
  ~store_file();

  sql::connection& database() { return database_; }
  /// Call it before writing, inside the transaction. Converts a file of an older format. Throws if
  /// a newer version has converted the file since it was opened.
  void confirm_format();
  std::int64_t format() { return database_.number("PRAGMA user_version"); }
  /// Has the log moved into the file at the end, unless another process still uses it. Otherwise
  /// that happens only to a long log.
  void checkpoint_on_close() { database_.checkpoint_on_close(true); }
  /// The bytes of the pages in use. It takes no scan.
  std::uint64_t used_bytes();
  /// The file and its write-ahead log.
  std::uint64_t disk_bytes() const;

  /// The most that used_bytes() may be, 0 for no limit. Nothing if the setting is damaged.
  std::optional<std::uint64_t> size_cap();
  void set_size_cap(std::uint64_t bytes);

 private:
  std::string path_;
  std::string log_path_;
  sql::connection database_;
};

}  // namespace bj
