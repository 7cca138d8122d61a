#include "library/search/thread_count.h"

#include <algorithm>

#include "library/platform/platform.h"

namespace bj {

std::uint32_t thread_count::resolved() const {
  return asked != 0 ? asked : std::clamp(platform::usable_cores(), 1U, most);
}

}  // namespace bj
