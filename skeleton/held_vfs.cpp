#include "skeleton/held_vfs.h"

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <new>

namespace bj {
namespace {

/// What SQLite's own layer says of a disk.
constexpr int sector_bytes = 4096;

/// A thread that was inside SQLite's allocator at a fork does not exist in the child, which would
/// wait for its mutex for ever. These guard only statistics, random bytes and the list of layers.
void free_mutexes_in_child() {
  for (const int which : {SQLITE_MUTEX_STATIC_MASTER, SQLITE_MUTEX_STATIC_MEM,
                          SQLITE_MUTEX_STATIC_PRNG, SQLITE_MUTEX_STATIC_PMEM}) {
    sqlite3_mutex* const mutex = sqlite3_mutex_alloc(which);
    sqlite3_mutex_try(mutex);
    sqlite3_mutex_leave(mutex);
  }
}

/// Registers that as the library is loaded, when no solver can be running yet.
[[maybe_unused]] const int child_handler =
    ::pthread_atfork(nullptr, nullptr, free_mutexes_in_child);

int failure_of_write() {
  return errno == ENOSPC || errno == EDQUOT ? SQLITE_FULL : SQLITE_IOERR_WRITE;
}

}  // namespace

struct held_vfs::calls {
  struct open_file {
    sqlite3_file base;
    held_vfs* owner;
    bool is_log;

    /// Negative if the hold does not allow writing to it.
    int to_write() const {
      file_hold* const hold = owner->hold_;
      if (hold == nullptr || !hold->allows(is_log ? hold_kind::appending : hold_kind::alone)) {
        errno = EBADF;
        return -1;
      }
      return is_log ? hold->log() : hold->database();
    }
  };

  static open_file& of(sqlite3_file* file) { return *reinterpret_cast<open_file*>(file); }
  static held_vfs& of(sqlite3_vfs* layer) { return *static_cast<held_vfs*>(layer->pAppData); }

  static int read(sqlite3_file* file, void* out, int length, sqlite3_int64 offset) {
    held_vfs& self = *of(file).owner;
    if (self.take_hold_) self.hold_ = std::exchange(self.take_hold_, nullptr)();
    file_hold* const hold = self.hold_;
    if (hold == nullptr) return SQLITE_BUSY;
    const int descriptor = of(file).is_log ? hold->log() : hold->database();
    auto* rest = static_cast<char*>(out);
    char* const end = rest + length;
    while (rest < end) {
      const ssize_t count = ::pread(descriptor, rest, end - rest, offset);
      if (count == 0) break;
      if (count < 0 && errno == EINTR) continue;
      if (count < 0) return SQLITE_IOERR_READ;
      rest += count;
      offset += count;
    }
    std::fill(rest, end, 0);
    if (hold->is_disturbed()) return SQLITE_BUSY;
    // A writer may just have cut off what a kill left in the log. Zeros are no valid frame.
    return rest == end || of(file).is_log ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
  }

  static int write(sqlite3_file* file, const void* bytes, int length, sqlite3_int64 offset) {
    const int descriptor = of(file).to_write();
    held_vfs& self = *of(file).owner;
    // A hold's first write is where the valid frames end. Without what a kill left beyond them, the
    // log's last frame is always its newest, as file_stamp needs.
    if (descriptor >= 0 && of(file).is_log && !std::exchange(self.log_is_cut_, true) &&
        offset < self.hold_->log_bytes() && ::ftruncate(descriptor, offset) != 0) {
      return failure_of_write();
    }
    for (std::string_view rest(static_cast<const char*>(bytes), length); !rest.empty();) {
      const ssize_t count = ::pwrite(descriptor, rest.data(), rest.size(), offset);
      if (count < 0 && errno == EINTR) continue;
      if (count <= 0) return failure_of_write();
      rest.remove_prefix(count);
      offset += count;
    }
    return SQLITE_OK;
  }

  static int truncate(sqlite3_file* file, sqlite3_int64 size) {
    return ::ftruncate(of(file).to_write(), size) == 0 ? SQLITE_OK : SQLITE_IOERR_TRUNCATE;
  }

  static int sync(sqlite3_file* file, int /*flags*/) {
    return ::fdatasync(of(file).to_write()) == 0 ? SQLITE_OK : SQLITE_IOERR_FSYNC;
  }

  static int size(sqlite3_file* file, sqlite3_int64* bytes) {
    file_hold* const hold = of(file).owner->hold_;
    if (of(file).owner->take_hold_ && !of(file).is_log) {
      *bytes = of(file).owner->database_bytes_;
      return SQLITE_OK;
    }
    if (hold == nullptr) return SQLITE_BUSY;
    // A reader sees the log as it was stamped, whatever is added meanwhile.
    if (of(file).is_log && !of(file).owner->log_is_cut_) {
      *bytes = hold->log_bytes();
      return SQLITE_OK;
    }
    *bytes = ::lseek(of(file).is_log ? hold->log() : hold->database(), 0, SEEK_END);
    return *bytes < 0 ? SQLITE_IOERR_FSTAT : SQLITE_OK;
  }

  static int open(sqlite3_vfs* layer, const char* name, sqlite3_file* file, int flags, int* given) {
    held_vfs& self = of(layer);
    if ((flags & (SQLITE_OPEN_MAIN_DB | SQLITE_OPEN_WAL)) == 0) {
      return self.plain_->xOpen(self.plain_, name, file, flags, given);
    }
    static constexpr sqlite3_io_methods methods = [] {
      sqlite3_io_methods table{};
      table.iVersion = 1;
      table.xClose = [](sqlite3_file*) { return SQLITE_OK; };
      table.xRead = read;
      table.xWrite = write;
      table.xTruncate = truncate;
      table.xSync = sync;
      table.xFileSize = size;
      table.xLock = table.xUnlock = [](sqlite3_file*, int) { return SQLITE_OK; };
      table.xCheckReservedLock = [](sqlite3_file*, int* reserved) { return *reserved = 0; };
      table.xFileControl = [](sqlite3_file*, int, void*) { return SQLITE_NOTFOUND; };
      table.xSectorSize = [](sqlite3_file*) { return sector_bytes; };
      table.xDeviceCharacteristics = [](sqlite3_file*) { return SQLITE_IOCAP_POWERSAFE_OVERWRITE; };
      return table;
    }();
    new (file) open_file{{&methods}, &self, (flags & SQLITE_OPEN_WAL) != 0};
    if (given != nullptr) *given = flags;
    return SQLITE_OK;
  }

  static int remove(sqlite3_vfs* layer, const char* name, int sync_folder) {
    const held_vfs& self = of(layer);
    if (self.hold_ == nullptr || !self.hold_->allows(hold_kind::alone)) return SQLITE_IOERR_DELETE;
    return self.plain_->xDelete(self.plain_, name, sync_folder);
  }
};

held_vfs::held_vfs()
    : name_("ben-jose-" + std::to_string(reinterpret_cast<std::uintptr_t>(this))),
      plain_(sqlite3_vfs_find("unix-none")) {
  if (plain_ == nullptr) throw std::bad_alloc();
  // Its calls for paths, clocks and random bytes do not look at the layer that they are given.
  own_.iVersion = 2;
  own_.mxPathname = plain_->mxPathname;
  own_.xAccess = plain_->xAccess;
  own_.xFullPathname = plain_->xFullPathname;
  own_.xRandomness = plain_->xRandomness;
  own_.xSleep = plain_->xSleep;
  own_.xCurrentTime = plain_->xCurrentTime;
  own_.xCurrentTimeInt64 = plain_->xCurrentTimeInt64;
  own_.xGetLastError = plain_->xGetLastError;
  own_.szOsFile = std::max<int>(plain_->szOsFile, sizeof(calls::open_file));
  own_.zName = name_.c_str();
  own_.pAppData = this;
  own_.xOpen = calls::open;
  own_.xDelete = calls::remove;
  if (sqlite3_vfs_register(&own_, 0) != SQLITE_OK) throw std::bad_alloc();
}

held_vfs::~held_vfs() { sqlite3_vfs_unregister(&own_); }

}  // namespace bj
