#include "skeleton/file_system.h"

#include <fcntl.h>
#include <unistd.h>

#include <boost/filesystem/path.hpp>
#include <cerrno>
#include <system_error>
#include <tuple>

#include "library/io/descriptors.h"

namespace bj {
namespace {

constexpr auto same_user = static_cast<uid_t>(-1);

std::string folder_above(const std::string& path) {
  const std::string above = boost::filesystem::path(path).parent_path().string();
  return above.empty() ? "." : above;
}

store_error error_in_making(int cause) {
  return {trouble::unreachable, "cannot be made (" + std::generic_category().message(cause) + ")"};
}

/// What the folder's setgid bit would have done. A new folder gets that bit too, for the sake of
/// the files that SQLite makes there.
void take_group_of_folder(const std::string& path) {
  struct stat folder {};
  if (::stat(folder_above(path).c_str(), &folder) != 0) return;
  if ((folder.st_mode & (S_IWGRP | S_IWOTH | S_ISGID)) != S_IWGRP) return;
  // It fails for a user who is not in that group, whose file then keeps its own.
  if (::lchown(path.c_str(), same_user, folder.st_gid) != 0) return;
  struct stat made {};
  if (::lstat(path.c_str(), &made) == 0 && S_ISDIR(made.st_mode)) {
    ::chmod(path.c_str(), made.st_mode | S_ISGID);
  }
}

}  // namespace

store_error error_in_opening(int cause) {
  if (cause == ENOENT) return {trouble::missing, "does not exist"};
  const std::string words = " (" + std::generic_category().message(cause) + ")";
  if (cause == ENOSPC || cause == EDQUOT) return {trouble::full, "is on a full disk" + words};
  return {trouble::unreachable, "cannot be opened" + words};
}

void make_shared_folder(const std::string& folder) {
  boost::filesystem::path reached;
  for (const boost::filesystem::path& part : boost::filesystem::path(folder)) {
    reached /= part;
    const int cause = ::mkdir(reached.c_str(), ACCESSPERMS) == 0 ? 0 : errno;
    if (cause == 0) take_group_of_folder(reached.string());
    struct stat found {};
    if (::stat(reached.c_str(), &found) != 0 || !S_ISDIR(found.st_mode))
      throw error_in_making(cause);
  }
}

void make_shared_file(const std::string& path) {
  if (::access(path.c_str(), F_OK) == 0) return;
  make_shared_folder(folder_above(path));
  const owned_descriptor file(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE));
  if (!file) throw error_in_making(errno);
  take_group_of_folder(path);
}

void share_like(int descriptor, const struct stat& other) {
  std::ignore = ::fchown(descriptor, ::geteuid() == 0 ? other.st_uid : same_user, other.st_gid);
  ::fchmod(descriptor, other.st_mode & DEFFILEMODE);
}

void sync_folder_of(const std::string& path) {
  const owned_descriptor folder(::open(folder_above(path).c_str(), O_RDONLY | O_CLOEXEC));
  if (folder) ::fsync(folder.get());
}

}  // namespace bj
