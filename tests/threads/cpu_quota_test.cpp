#include <boost/filesystem/operations.hpp>
#include <catch2/catch.hpp>

#include "library/platform/platform.h"
#include "tests/support/scratch_folder.h"

namespace bj::testing {

using platform::cpu_quota;

TEST_CASE("the tightest quota of a control group and those above it counts, rounded up") {
  const scratch_folder system;
  const auto set = [&](const std::string& path, const std::string& text) {
    boost::filesystem::create_directories(
        boost::filesystem::path(system.path() + path).parent_path());
    write_file(system.path() + path, text);
  };
  CHECK_FALSE(cpu_quota(system.path()));
  SECTION("version 2") {
    set("/proc/self/cgroup", "0::/jobs/one\n");
    set("/sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
    CHECK_FALSE(cpu_quota(system.path()));
    set("/sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    CHECK(cpu_quota(system.path()) == 3U);
    set("/sys/fs/cgroup/jobs/one/cpu.max", "50000 100000\n");
    CHECK(cpu_quota(system.path()) == 1U);
  }
  SECTION("version 1, in a container that sees only its own group") {
    set("/proc/self/cgroup", "3:cpuset:/\n2:cpu,cpuacct:/docker/abc\n");
    set("/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    set("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    CHECK_FALSE(cpu_quota(system.path()));
    set("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "200000\n");
    CHECK(cpu_quota(system.path()) == 2U);
  }
}

}  // namespace bj::testing
