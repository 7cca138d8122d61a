#include "library/io/spill_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

#include "library/platform/platform.h"

namespace bj {
namespace {

owned_descriptor open_spill_in(const std::string& folder) {
  const int unnamed = platform::open_unnamed(folder, S_IRUSR | S_IWUSR);
  if (unnamed >= 0) return owned_descriptor(unnamed);
  std::string name = folder + "/ben-jose-XXXXXX";
  const int named = ::mkostemp(name.data(), O_CLOEXEC);
  if (named >= 0) ::unlink(name.c_str());
  return owned_descriptor(named);
}

}  // namespace

spill_file::spill_file() : owner_(::getpid()) {
  const char* const chosen = std::getenv("TMPDIR");
  if (chosen != nullptr && *chosen != '\0') {
    file_ = open_spill_in(chosen);
  } else {
    file_ = open_spill_in("/var/tmp");
    if (!file_) file_ = open_spill_in("/tmp");
  }
  struct statvfs disk {};
  if (file_ && ::fstatvfs(file_.get(), &disk) == 0) {
    room_ = std::uint64_t{disk.f_bavail} * disk.f_frsize / 2;
  }
}

bool spill_file::append(std::span<const std::byte> bytes) {
  if (owner_ != ::getpid()) room_ = 0;
  std::string_view left(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  while (!left.empty() && size_ + bytes.size() <= room_) {
    const ssize_t count = write_without_signals(file_.get(), left);
    if (count > 0) {
      left.remove_prefix(count);
    } else if (count == 0 || errno != EINTR) {
      break;
    }
  }
  if (left.empty()) {
    size_ += bytes.size();
  } else {
    room_ = 0;
  }
  return left.empty();
}

bool spill_file::read(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pread(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    offset += count;
    bytes = bytes.subspan(count);
  }
  return true;
}

}  // namespace bj
