#include "library/search/thread_count.h"

#include <sched.h>

#include <algorithm>
#include <thread>

#include "library/search/cpu_quota.h"

namespace bj {

std::uint32_t thread_count::resolved() const {
  if (asked != 0) return asked;
  cpu_set_t allowed;
  const bool known = ::sched_getaffinity(0, sizeof allowed, &allowed) == 0;
  const std::uint32_t cores = known ? CPU_COUNT(&allowed) : std::thread::hardware_concurrency();
  return std::clamp(std::min(cores, cpu_quota().value_or(most)), 1U, most);
}

}  // namespace bj
