#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>

#include "library/formula/cnf.h"

namespace bj {

/// Writes `value` in groups of 7 bits, lowest first, and returns where that ends.
template <class iterator>
iterator write_varint(iterator out, std::uint64_t value) {
  for (; value >= 128; value >>= 7) *out++ = static_cast<char>(value | 128);
  *out++ = static_cast<char>(value);
  return out;
}

inline void put_varint(std::string& bytes, std::uint64_t value) {
  write_varint(std::back_inserter(bytes), value);
}

/// Takes one number off the front of `bytes`. Nothing if they end first or it is too long.
inline std::optional<std::uint64_t> take_varint(std::string_view& bytes) {
  std::uint64_t value = 0;
  for (int shift = 0; shift < 63 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<std::uint8_t>(bytes.front());
    bytes.remove_prefix(1);
    value |= std::uint64_t{byte & 127U} << shift;
    if (byte < 128) return value;
  }
  return std::nullopt;
}

/// The bytes that a formula is hashed and stored as, all varints: the numbers of variables, clauses
/// and literals, then each clause's length and literals. A literal is the zigzag-coded difference
/// from the one before it; a clause's first is relative to the previous clause's first.
std::string encode(const cnf& formula);

/// The inverse of encode(). Nothing if the bytes are not such an encoding.
std::optional<cnf> decode_cnf(std::string_view bytes);

}  // namespace bj
