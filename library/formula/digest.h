#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace bj {

/// A SHA-256 value.
using digest = std::array<std::uint8_t, 32>;

digest sha256(std::string_view bytes);
/// 64 lower-case digits.
std::string to_hex(const digest& value);

struct digest_hash {
  std::size_t operator()(const digest& value) const {
    std::size_t word = 0;
    std::memcpy(&word, value.data(), sizeof word);
    return word;
  }
};

}  // namespace bj
