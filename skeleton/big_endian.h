#pragma once

#include <cstdint>
#include <string_view>

namespace bj {

/// The number in `bytes`, highest byte first, as SQLite's files hold numbers.
inline std::uint64_t big_endian(std::string_view bytes) {
  std::uint64_t number = 0;
  for (const char byte : bytes) number = number << 8 | static_cast<std::uint8_t>(byte);
  return number;
}

}  // namespace bj
