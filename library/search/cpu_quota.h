#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace bj {

/// How many cores' time the process's control group and those above it allow, rounded up, as a
/// container's limit sets it. `root` is put before the paths under /proc and /sys.
std::optional<std::uint32_t> cpu_quota(const std::string& root = "");

}  // namespace bj
