// The lock bytes, the log and its index are as SQLite's "Database File Format" and "WAL-mode File
// Format" describe them.
//
//   hold        pending byte   reserved byte   shared bytes
//   reading     shared
//   appending                  exclusive       exclusive, or shared beside a guest
//   alone       exclusive      exclusive       exclusive
//
// A guest, which is any other program that uses SQLite, shares the shared bytes for as long as it
// has the database open, and needs all three to move the log into it when it closes.

#include "skeleton/file_hold.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <thread>
#include <tuple>

#include "library/platform/platform.h"
#include "skeleton/big_endian.h"
#include "skeleton/file_system.h"

namespace bj {
namespace {

/// A look-up holds its lock for some microseconds, and a small transaction for about this long.
constexpr std::chrono::microseconds pause_between_tries{100};
/// The two copies of the header of the log's index.
constexpr std::size_t index_header_bytes = 96;
constexpr std::size_t page_size_offset = 16;
constexpr std::size_t read_version_offset = 19;
constexpr std::int64_t version_with_log = 2;

file_stamp::facts facts_of(const struct stat& file) {
  return {static_cast<std::int64_t>(file.st_dev), static_cast<std::int64_t>(file.st_ino),
          file.st_size, file.st_ctim.tv_sec, file.st_ctim.tv_nsec};
}

bool is_denial(int cause) { return cause == EACCES || cause == EPERM || cause == EROFS; }

store_error error_in_writing(int cause) {
  return is_denial(cause) ? store_error(trouble::read_only, "is read-only")
                          : error_in_opening(cause);
}

int open_to_read(const std::string& path) {
  // Without O_NONBLOCK, a named pipe in its place would wait for ever.
  return ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
}

/// Never as a standard stream, through which a host that has closed one would print into the file.
int open_to_write(const std::string& path, int flags = 0) {
  const int number = ::open(path.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY | flags, S_IRUSR | S_IWUSR);
  if (number < 0 || number > STDERR_FILENO) return number;
  const owned_descriptor low(number);
  return ::fcntl(number, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

}  // namespace

bool file_stamp::has_aged() const {
  using namespace std::chrono_literals;
  const std::chrono::nanoseconds fraction(database[4]);
  // Times move with the kernel's timer, and on some file systems by whole seconds.
  const std::chrono::nanoseconds step = fraction == 0ns ? 2000ms : 20ms;
  return std::chrono::system_clock::now().time_since_epoch() >
         std::chrono::seconds(database[3]) + fraction + step;
}

bool file_stamp::seems_to_fit(const store_paths& paths) const {
  const auto facts_now = [](const std::string& path) {
    struct stat file {};
    return ::stat(path.c_str(), &file) == 0 && file.st_size > 0 ? facts_of(file) : facts();
  };
  // In this order a checkpoint cannot pass unseen, since it changes the database first.
  return facts_now(paths.log) == log && facts_now(paths.database) == database;
}

file_hold::lockable::~lockable() {
  if (*this && !inherited()) platform::lock_bytes(get(), F_UNLCK, 0, 0);
}

void file_hold::lockable::take(int number) {
  owned_descriptor::operator=(owned_descriptor(number));
  opener_ = ::getpid();
}

bool file_hold::lockable::try_lock(byte_range bytes, bool exclusive) const {
  if (platform::lock_bytes(get(), exclusive ? F_WRLCK : F_RDLCK, bytes.start, bytes.length) == 0)
    return true;
  if (errno == EAGAIN || errno == EACCES || errno == EINTR) return false;
  // Where nobody can lock, nobody writes, so reading is safe.
  if (!exclusive) return true;
  throw store_error(trouble::read_only, "is on a file system without locks");
}

bool file_hold::lockable::inherited() const { return opener_ != ::getpid(); }

file_hold::file_hold(const store_paths& paths, hold_kind kind, std::chrono::milliseconds patience)
    : paths_(paths), kind_(kind), deadline_(std::chrono::steady_clock::now() + patience) {
  if (kind == hold_kind::reading) {
    database_.take(open_to_read(paths.database));
    if (!database_) throw error_in_opening(errno);
    lock(database_, pending_byte, false);
    hold_off_guests_checkpoints();
  } else {
    signals_.emplace();
    database_.take(open_to_write(paths.database));
    if (!database_) throw error_in_writing(errno);
    lock(database_, reserved_byte, true);
    has_guest_ = !database_.try_lock(shared_bytes, true);
    if (has_guest_) lock(database_, shared_bytes, false);
    if (kind == hold_kind::alone) go_alone();
    void_log_index();
  }
  restamp();
  if (!S_ISREG(database_facts_.st_mode)) throw store_error(trouble::foreign, "is not a skeleton");
  if (has_guest_ && !log_index_) {
    // It is only just opening the log, or uses none.
    go_alone();
    void_log_index();
    restamp();
  }
}

file_hold::~file_hold() {
  struct stat log {};
  if (made_log_ && ::fstat(log_.get(), &log) == 0 && log.st_size == 0) remove_log();
}

void file_hold::go_alone() {
  lock(database_, shared_bytes, true);
  lock(database_, pending_byte, true);
  kind_ = hold_kind::alone;
  has_guest_ = false;
}

void file_hold::lock(const lockable& file, byte_range bytes, bool exclusive) const {
  while (!file.try_lock(bytes, exclusive)) {
    if (std::chrono::steady_clock::now() >= deadline_) {
      throw store_error(trouble::locked, "is locked by another process");
    }
    std::this_thread::sleep_for(pause_between_tries);
  }
}

/// Guests keep an index of the log in a shared file, which is about to be out of date. With its
/// header cleared they build it anew, as they do after a writer has crashed.
void file_hold::void_log_index() {
  log_index_.take(open_to_write(paths_.log_index));
  if (!log_index_) {
    if (errno == ENOENT) return;
    if (has_guest_) throw store_error(trouble::locked, "is open in another user's program");
    ::unlink(paths_.log_index.c_str());
    return;
  }
  lock(log_index_, index_bytes, true);
  const std::array<char, index_header_bytes> zeros{};
  std::array<char, index_header_bytes> header{};
  std::ignore = ::pread(log_index_.get(), header.data(), header.size(), 0);
  follows_guest_ = header != zeros;
  if (::pwrite(log_index_.get(), zeros.data(), zeros.size(), 0) != std::ssize(zeros)) {
    throw error_in_writing(errno);
  }
}

void file_hold::hold_off_guests_checkpoints() {
  log_index_.take(open_to_read(paths_.log_index));
  if (!log_index_) return;
  for (const byte_range mark : mark_bytes) lock(log_index_, mark, false);
}

bool file_hold::is_disturbed() const {
  struct stat now {};
  if (kind_ != hold_kind::reading || ::fstat(database_.get(), &now) != 0) return false;
  const timespec& before = database_facts_.st_mtim;
  return now.st_mtim.tv_sec != before.tv_sec || now.st_mtim.tv_nsec != before.tv_nsec;
}

void file_hold::prepare_log() {
  log_ = owned_descriptor(open_to_write(paths_.log));
  if (!log_ && is_denial(errno) && log_bytes() == 0 && !has_guest_) {
    // A user who could only read has left it. It has nothing in it, and must not lock others out.
    if (::unlink(paths_.log.c_str()) == 0) errno = ENOENT;
  }
  if (!log_ && errno == ENOENT) {
    log_ = owned_descriptor(open_to_write(paths_.log, O_CREAT | O_EXCL));
    made_log_ = static_cast<bool>(log_);
  }
  struct stat log {};
  if (!log_ || ::fstat(log_.get(), &log) != 0) throw error_in_writing(errno);
  if (made_log_ || log.st_mode != database_facts_.st_mode || log.st_gid != database_facts_.st_gid) {
    share_like(log_.get(), database_facts_);
  }
}

void file_hold::remove_log() {
  // While there is an index, a program that has lost its locks may still have the log open.
  if (!log_index_ && allows(hold_kind::appending)) ::unlink(paths_.log.c_str());
  made_log_ = false;
}

bool file_hold::allows(hold_kind wanted) const { return kind_ >= wanted && !database_.inherited(); }

int file_hold::log() {
  if (!log_) log_ = owned_descriptor(open_to_read(paths_.log));
  return log_.get();
}

void file_hold::restamp() {
  stamp_ = {};
  if (::fstat(database_.get(), &database_facts_) != 0) throw error_in_opening(errno);
  stamp_.database = facts_of(database_facts_);
  std::ignore = ::pread(database_.get(), stamp_.header.data(), stamp_.header.size(), 0);
  // An empty log is as good as none, and this user may not be allowed to open it.
  struct stat log_facts {};
  if (::stat(paths_.log.c_str(), &log_facts) != 0 || log_facts.st_size == 0) return;
  if (log() < 0) throw error_in_opening(errno == ENOENT ? EAGAIN : errno);
  stamp_.log = facts_of(log_facts);
  const std::int64_t frame = header_number(page_size_offset, 2) + std::ssize(stamp_.last_frame);
  std::ignore = ::pread(log(), stamp_.last_frame.data(), stamp_.last_frame.size(),
                        std::max<std::int64_t>(log_bytes() - frame, 0));
}

std::int64_t file_hold::header_number(std::size_t offset, std::size_t length) const {
  const std::string_view header(stamp_.header.data(), stamp_.header.size());
  return static_cast<std::int64_t>(big_endian(header.substr(offset, length)));
}

bool file_hold::has_log() const {
  return header_number(read_version_offset, 1) == version_with_log || log_bytes() > 0;
}

bool file_hold::has_hot_journal() const {
  const owned_descriptor journal(open_to_read(paths_.journal));
  char first = 0;
  return journal && ::read(journal.get(), &first, 1) == 1 && first != 0;
}

}  // namespace bj
