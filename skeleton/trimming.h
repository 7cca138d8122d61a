#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "skeleton/store_file.h"

namespace bj {

/// Eviction during a solve. It does nothing, at no cost, unless the pages in use take more than
/// `cap` bytes; 0 is no cap. It chooses what goes without the write lock, and deletes in short
/// transactions that each leave the skeleton whole. So it can end as soon as `expired` says so, or
/// after some seconds, and the next writer goes on. Call it outside a visit. Throws
/// store_error.
void trim_to_cap(store_file& file, std::uint64_t cap, std::chrono::milliseconds patience,
                 const std::function<bool(ticks)>& expired);

}  // namespace bj
