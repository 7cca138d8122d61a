#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// All that the project needs of the system beyond POSIX. A port replaces linux.cpp.
namespace bj::platform {

/// The cores that this process may use, by its affinity and by cpu_quota(). 0 if that is not known.
std::uint32_t usable_cores();
/// How many cores' time the process's control group and those above it allow, rounded up, as a
/// container's limit sets it. `root` is put before the paths of the system's files.
std::optional<std::uint32_t> cpu_quota(const std::string& root = "");

/// The process's resident memory. Where that cannot be known, it is the peak.
std::size_t resident_bytes();
/// From now on the process's allocator keeps freed blocks of up to `bytes` for later.
void keep_freed_blocks(int bytes);
/// Hands back to the system what the allocator has kept.
void return_freed_memory();

/// Large pages save most page faults, and most misses of the address cache.
inline constexpr std::size_t large_page_bytes = std::size_t{1} << 21;
/// Maps a multiple of that size, in large pages if it can, for munmap(2) to free. Null if there is
/// no memory.
void* map_large_pages(std::size_t bytes);
/// Moves such pages to the start of a larger mapping without copying them. After a failure the old
/// ones are as they were, and the new mapping must be neither used nor freed.
bool move_pages(void* from, std::size_t bytes, void* to, std::size_t new_bytes);

/// Whether the entries of `folder`, given with its final slash, are the process's descriptors.
bool is_descriptor_folder(std::string_view folder);
/// Opens a new file in `folder` that has no name, and so goes when the process does, however that
/// ends. Negative if the system or the folder's file system cannot do that.
int open_unnamed(const std::string& folder, mode_t mode);
/// Gives such a file a name that is not taken. False, with errno set, if it cannot.
bool name_file(int descriptor, const std::string& path);

/// Whether other machines may see the open file.
bool is_on_network(int descriptor);
/// Whether it is certain that no other descriptor, of any process, has the file open.
bool is_open_only_as(int descriptor);
/// As F_SETLK of fcntl(2), but the lock belongs to the open file and not to the process. So it
/// holds between threads, and outlasts the closing of other descriptors.
int lock_bytes(int descriptor, short type, std::int64_t start, std::int64_t length);

}  // namespace bj::platform
