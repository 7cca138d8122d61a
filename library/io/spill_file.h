#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <span>

#include "library/io/descriptors.h"

namespace bj {

/// A temporary file for data that outgrows memory. It has no name, so it goes with the process. It
/// lies in $TMPDIR, or else in /var/tmp, which unlike /tmp is seldom itself in memory.
class spill_file {
 public:
  spill_file();

  /// False, now and from now on, if the file could not be made or written, or would take more than
  /// half of the space that was free. So it is in the child of a fork, where the file is the
  /// parent's. What it has taken before can still be read.
  bool append(std::span<const std::byte> bytes);
  /// Fills `bytes` from `offset` on. False if that fails.
  bool read(std::uint64_t offset, std::span<std::byte> bytes) const;
  std::uint64_t size() const { return size_; }

 private:
  owned_descriptor file_;
  pid_t owner_;
  std::uint64_t size_ = 0;
  std::uint64_t room_ = 0;
};

}  // namespace bj
