#pragma once

#include <sqlite3.h>

#include <functional>
#include <string>
#include <utility>

#include "skeleton/file_hold.h"

namespace bj {

/// The file layer, or VFS, of one SQLite connection. It reaches the database and its log through
/// whichever hold is in force, and so has no descriptor, lock or shared memory of its own. Between
/// holds the connection is only memory: a cache, which a fork may copy.
///
/// It refuses every write that the hold does not allow. Journals and temporary files go to SQLite's
/// own layer.
class held_vfs {
 public:
  held_vfs();
  held_vfs(const held_vfs&) = delete;
  held_vfs& operator=(const held_vfs&) = delete;
  /// Its connections must be closed.
  ~held_vfs();

  const std::string& name() const { return name_; }
  /// Null at the end of the hold.
  void use(file_hold* hold) {
    hold_ = hold;
    log_is_cut_ = false;
    take_hold_ = nullptr;
  }
  /// For a look-up that the connection's cache may answer. `take_hold` is called if it does not,
  /// and gives null, never an exception, if the files are not to be had as the connection knows
  /// them.
  void use_if_needed(std::int64_t database_bytes, std::function<file_hold*()> take_hold) {
    database_bytes_ = database_bytes;
    take_hold_ = std::move(take_hold);
  }

 private:
  struct calls;

  std::string name_;
  sqlite3_vfs* plain_;
  sqlite3_vfs own_{};
  file_hold* hold_ = nullptr;
  bool log_is_cut_ = false;
  std::function<file_hold*()> take_hold_;
  std::int64_t database_bytes_ = 0;
};

}  // namespace bj
