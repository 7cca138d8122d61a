#pragma once

#include "library/io/byte_source.h"

namespace bj {

/// Gives text in which each ASCII character is one byte. Drops a byte-order mark, and narrows
/// UTF-16 and UTF-32, where any other character becomes bytes above 127. Refuses archives by name.
source_ptr decoded_text(source_ptr bytes);

}  // namespace bj
