#pragma once

#include <array>
#include <string>

#include "library/io/codec.h"

namespace bj::testing {

constexpr std::array<compression, 4> all_compressions{compression::gzip, compression::xz,
                                                      compression::bzip2, compression::zstd};

/// One stream with a checksum, written by the format's own library.
std::string compress_as(compression format, std::string text);

}  // namespace bj::testing
