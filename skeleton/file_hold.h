#pragma once

#include <sys/stat.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "library/io/descriptors.h"

namespace bj {

/// The database, and the files that SQLite may keep beside it.
struct store_paths {
  explicit store_paths(const std::string& path)
      : database(path), log(path + "-wal"), log_index(path + "-shm"), journal(path + "-journal") {}

  std::string database;
  std::string log;
  std::string log_index;
  std::string journal;
};

enum class hold_kind : std::uint8_t {
  /// Nothing that is in the files changes, though the log may grow. It needs no write permission.
  reading,
  /// The only one that adds to the log.
  appending,
  /// The only one of any kind, which may therefore write to the database itself.
  alone,
};

/// Tells whether the files have changed. Times alone are too coarse for that. But the header's
/// change counter moves whenever the database is written, and the checksum of the log's last frame
/// covers the whole log.
struct file_stamp {
  /// Device, inode, size, and the two parts of the time of the last change.
  using facts = std::array<std::int64_t, 5>;

  facts database{};
  facts log{};
  std::array<char, 100> header{};
  std::array<char, 24> last_frame{};

  bool operator==(const file_stamp&) const = default;
  std::int64_t database_bytes() const { return database[2]; }
  std::int64_t log_bytes() const { return log[2]; }
  /// Whether the database was last changed so long ago that another change would get another time.
  bool has_aged() const;
  /// Compares only what takes no descriptor and no lock to learn.
  bool seems_to_fit(const store_paths& paths) const;
};

/// A skeleton's files, open and locked for one look-up or one transaction.
///
/// SQLite's own locks belong to the process, and it keeps track of them in memory that fork()
/// copies, so a child takes itself for the owner of its parent's locks. These locks belong to
/// descriptors that last no longer than the hold. They are on SQLite's own lock bytes, so other
/// programs that use SQLite on the file respect them, and are respected.
class file_hold {
 public:
  /// `paths` must outlive it. Throws store_error, also if a lock takes longer than `patience`.
  file_hold(const store_paths& paths, hold_kind kind, std::chrono::milliseconds patience);
  file_hold(const file_hold&) = delete;
  file_hold& operator=(const file_hold&) = delete;
  ~file_hold();

  /// From appending. Throws store_error.
  void go_alone();
  /// Before a transaction that goes to the log. Throws store_error.
  void prepare_log();
  /// Once the log is empty.
  void remove_log();

  /// False too in a process that was forked during the hold, where it is the parent's.
  bool allows(hold_kind wanted) const;
  /// Whether a guest may have written since this process last did, however the files look.
  bool follows_guest() const { return follows_guest_; }
  /// Whether a guest that came during a reading has written to the database.
  bool is_disturbed() const;
  int database() const { return database_.get(); }
  /// Negative, with errno set, if it cannot be opened.
  int log();

  /// As the files were when the hold began, or at the last restamp().
  const file_stamp& stamp() const { return stamp_; }
  void restamp();
  std::int64_t database_bytes() const { return stamp_.database_bytes(); }
  std::int64_t log_bytes() const { return stamp_.log_bytes(); }
  /// Of `length` bytes at `offset` in the header.
  std::int64_t header_number(std::size_t offset, std::size_t length) const;
  /// Whether the file is in WAL mode, and has no rollback journal.
  bool has_log() const;
  /// Whether a killed writer has left a rollback journal, without which the file is torn.
  bool has_hot_journal() const;

 private:
  struct byte_range {
    std::int64_t start;
    std::int64_t length;
  };

  /// An open file that gives up its locks at the end, even if a child process still has it open.
  class lockable : public owned_descriptor {
   public:
    ~lockable();
    void take(int number);
    /// False if another holds a lock that is in the way.
    bool try_lock(byte_range bytes, bool exclusive) const;
    bool inherited() const;

   private:
    pid_t opener_ = 0;
  };

  void lock(const lockable& file, byte_range bytes, bool exclusive) const;
  void void_log_index();
  void hold_off_guests_checkpoints();

  static constexpr byte_range pending_byte{0x40000000, 1};
  static constexpr byte_range reserved_byte{0x40000001, 1};
  static constexpr byte_range shared_bytes{0x40000002, 510};
  /// In the log's index: the locks for writing, for a checkpoint and for recovery.
  static constexpr byte_range index_bytes{120, 3};
  /// There too: the first reader's mark, which a checkpoint needs, and the last, without which the
  /// log cannot start again. Those between are left to the guests' readers.
  static constexpr std::array<byte_range, 2> mark_bytes{{{123, 1}, {127, 1}}};

  const store_paths& paths_;
  hold_kind kind_;
  std::chrono::steady_clock::time_point deadline_;
  std::optional<write_signals_off> signals_;
  lockable database_;
  lockable log_index_;
  owned_descriptor log_;
  /// Whether another program has the database open.
  bool has_guest_ = false;
  bool follows_guest_ = false;
  bool made_log_ = false;
  struct stat database_facts_ {};
  file_stamp stamp_;
};

}  // namespace bj
