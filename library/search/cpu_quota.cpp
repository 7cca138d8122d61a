#include "library/search/cpu_quota.h"

#include <algorithm>
#include <fstream>
#include <limits>
#include <locale>

namespace bj {
namespace {

constexpr std::uint32_t no_quota = std::numeric_limits<std::uint32_t>::max();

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

}  // namespace bj
