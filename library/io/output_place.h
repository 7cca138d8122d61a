#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "library/formula/watchdog.h"
#include "library/io/descriptors.h"

namespace bj {

/// A file could not be written. The message names the file and the cause.
struct write_failure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// What becomes of a regular file that is already there.
enum class if_present : std::uint8_t {
  /// It gets the new contents once they are whole. It stays the same file, so whoever has it open
  /// sees them, and its owner, mode and other names stay.
  refill,
  /// The same, but it is emptied at once and written directly, and emptied again on a failure.
  overwrite,
  /// A new file takes its name in one step. That suits files that others may be reading or writing.
  replace,
};

/// Where output goes. A new file appears whole or not at all: until commit() it has no name, so not
/// even a kill leaves a part of it. Where a file system cannot do that it has a temporary name,
/// which the destructor removes. A pipe, a device or an open descriptor such as /dev/stdout is
/// written directly. A symbolic link is followed.
class output_place {
 public:
  /// Throws write_failure, and `stopped` while it waits for a pipe's reader.
  output_place(std::string path, if_present rule, watchdog& guard);
  output_place(const output_place&) = delete;
  output_place& operator=(const output_place&) = delete;
  ~output_place() { discard(); }

  /// Tells how many of the bytes it took: all, unless `guard` expires while it waits for a reader.
  /// Throws write_failure.
  std::size_t write(std::string_view bytes, watchdog& guard);
  /// Call it once, last. Throws write_failure and `stopped`.
  void commit(watchdog& guard);
  /// In place of commit(): gives the file's space back now. It does not throw.
  void discard();

 private:
  enum class kind : std::uint8_t { draft, in_place, never_blocks, may_block };

  void open_present_file(if_present rule, mode_t mode);
  void open_directly(bool pipe, watchdog& guard);
  void open_draft();
  void write_in_place();
  void copy_draft(watchdog& guard);
  void require_owner() const;
  [[noreturn]] void fail() const;

  std::string path_;
  /// Where the links in `path_` lead.
  std::string target_;
  /// The child of a fork leaves the file alone.
  pid_t owner_;
  kind kind_ = kind::may_block;
  /// A caller's descriptor is written from where it stands, and older bytes must not follow.
  bool cuts_tail_ = false;
  /// Empty unless the draft has such a name just now.
  std::string temporary_;
  owned_descriptor written_;
  /// The file that is to get the draft's contents, if any.
  owned_descriptor present_;
};

/// Lets a reader who waits at a named pipe see its end. Does nothing to any other file.
void end_pipe(const std::string& path);

}  // namespace bj
