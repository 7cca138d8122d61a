#include <fcntl.h>
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <limits>
#include <locale>
#include <thread>

#include "library/platform/platform.h"

namespace bj::platform {
namespace {

constexpr std::uint32_t no_quota = std::numeric_limits<std::uint32_t>::max();
constexpr const char* own_descriptors = "/proc/self/fd/";

/// The types that statfs(2) gives for NFS, SMB, CIFS, SMB2, AFS twice, Coda, Ceph, Lustre, GPFS,
/// BeeGFS, GFS2, OCFS2 and 9P; and for FUSE, behind which there may be anything.
constexpr std::array<std::uint32_t, 15> network_types = {
    0x6969,     0x517B,     0xFF534D42, 0xFE534D42, 0x5346414F, 0x6B414653, 0x73757245, 0x00C36400,
    0x0BD00BD0, 0x47504653, 0x19830326, 0x01161970, 0x7461636F, 0x01021997, 0x65735546};

std::ifstream open_numbers(const std::string& path) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  return file;
}

/// Version 2 has "QUOTA PERIOD" or "max PERIOD" in one file, and version 1 has -1 for no quota.
std::uint32_t quota_of_group(const std::string& folder) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(open_numbers(folder + "/cpu.max") >> quota >> period)) {
    open_numbers(folder + "/cpu.cfs_quota_us") >> quota;
    open_numbers(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return no_quota;
  return static_cast<std::uint32_t>(std::min<std::int64_t>((quota - 1) / period + 1, no_quota));
}

}  // namespace

std::uint32_t usable_cores() {
  cpu_set_t allowed;
  const bool known = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const std::uint32_t cores = known ? CPU_COUNT(&allowed) : std::thread::hardware_concurrency();
  return std::min(cores, cpu_quota().value_or(no_quota));
}

std::optional<std::uint32_t> cpu_quota(const std::string& root) {
  std::uint32_t least = no_quota;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && (',' + controllers + ',').find(",cpu,") == std::string::npos) {
      continue;
    }
    const std::string mount = root + "/sys/fs/cgroup" + (controllers.empty() ? "" : "/cpu");
    // In a container the path may not exist, and its own group is then at the top.
    for (std::size_t end = path.size(); end != std::string::npos; end = path.rfind('/')) {
      path.resize(end);
      least = std::min(least, quota_of_group(mount + path));
    }
  }
  return least == no_quota ? std::nullopt : std::optional(least);
}

std::size_t resident_bytes() {
  std::size_t mapped_pages = 0;
  std::size_t resident_pages = 0;
  if (open_numbers("/proc/self/statm") >> mapped_pages >> resident_pages) {
    return resident_pages * ::sysconf(_SC_PAGESIZE);
  }
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  constexpr std::size_t kilobyte = 1024;
  return usage.ru_maxrss * kilobyte;
}

void keep_freed_blocks([[maybe_unused]] int bytes) {
#ifdef __GLIBC__
  ::mallopt(M_MMAP_THRESHOLD, bytes);
  ::mallopt(M_TRIM_THRESHOLD, 4 * bytes);
#endif
}

void return_freed_memory() {
#ifdef __GLIBC__
  ::malloc_trim(0);
#endif
}

void* map_large_pages(std::size_t bytes) {
  // Only a start at a multiple of their size lets the system use large pages throughout.
  void* const mapped = ::mmap(nullptr, bytes + large_page_bytes, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(mapped)) % large_page_bytes;
  char* const start = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) ::munmap(mapped, skipped);
  ::munmap(start + bytes, large_page_bytes - skipped);
  // It is only a hint, and a part that is moved here keeps its own.
  ::madvise(start, bytes, MADV_HUGEPAGE);
  return start;
}

bool move_pages(void* from, std::size_t bytes, void* to, std::size_t new_bytes) {
  // If it fails the system may have unmapped the target, and another thread taken its place.
  return ::mremap(from, bytes, new_bytes, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED;
}

bool is_descriptor_folder(std::string_view folder) {
  return folder == "/dev/fd/" || folder == own_descriptors;
}

int open_unnamed(const std::string& folder, mode_t mode) {
  // name_file() needs that folder.
  if (::access(own_descriptors, F_OK) != 0) return -1;
  return ::open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
}

bool name_file(int descriptor, const std::string& path) {
  const std::string link = own_descriptors + std::to_string(descriptor);
  return ::linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

bool is_on_network(int descriptor) {
  struct statfs facts {};
  return ::fstatfs(descriptor, &facts) == 0 &&
         std::ranges::count(network_types, static_cast<std::uint32_t>(facts.f_type)) > 0;
}

bool is_open_only_as(int descriptor) {
  // Only then can it be leased for writing. The usual signal for a broken lease ends the process.
  return ::fcntl(descriptor, F_SETSIG, SIGURG) == 0 &&
         ::fcntl(descriptor, F_SETLEASE, F_WRLCK) == 0;
}

int lock_bytes(int descriptor, short type, std::int64_t start, std::int64_t length) {
  struct flock request {};
  request.l_type = type;
  request.l_whence = SEEK_SET;
  request.l_start = start;
  request.l_len = length;
  return ::fcntl(descriptor, F_OFD_SETLK, &request);
}

}  // namespace bj::platform
