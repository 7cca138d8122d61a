#pragma once

#include "library/formula/watchdog.h"
#include "library/io/byte_source.h"
#include "library/io/input_limits.h"
#include "library/io/input_warnings.h"

namespace bj {

/// Undoes gzip, compress, xz, lzma, lzip, bzip2 or zstd, told by the first bytes, and passes
/// anything else through. Concatenated streams read as one. A stream that is cut or damaged is an
/// input_error, at the latest when its end is read. `warnings` hears of ignored bytes after it.
source_ptr decompressed(source_ptr bytes, const input_limits& limits, watchdog& guard,
                        input_warnings* warnings = nullptr);

}  // namespace bj
