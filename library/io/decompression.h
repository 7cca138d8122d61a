#pragma once

#include "library/formula/watchdog.h"
#include "library/io/byte_source.h"
#include "library/io/input_limits.h"

namespace bj {

/// Undoes gzip, xz, lzma, bzip2 or zstd, told by the first bytes, and passes anything else through.
/// Concatenated streams read as one. A stream that is cut or damaged is an input_error, at the
/// latest when its end is read.
source_ptr decompressed(source_ptr bytes, const input_limits& limits, watchdog& guard);

}  // namespace bj
