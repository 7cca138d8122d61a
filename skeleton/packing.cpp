#include "skeleton/packing.h"

#include <zstd.h>

#include <cstddef>

namespace bj {
namespace {

/// The last byte. The values are part of the format.
constexpr char plain = 0;
constexpr char zstandard = 1;

/// Less would save no page.
constexpr std::size_t least_worth_compressing = 4096;
/// Bounds the memory that a damaged length can ask for. What shrinks more is stored plain.
constexpr std::size_t largest_ratio = 4096;
constexpr int fastest_level = 1;

}  // namespace

std::string pack(std::string bytes) {
  if (bytes.size() >= least_worth_compressing) {
    // With no more room than this, data that hardly shrinks fails and stays plain.
    std::string frame(bytes.size() - bytes.size() / 8, '\0');
    const std::size_t length =
        ZSTD_compress(frame.data(), frame.size(), bytes.data(), bytes.size(), fastest_level);
    if (ZSTD_isError(length) == 0 && bytes.size() <= largest_ratio * length) {
      frame.resize(length);
      bytes.swap(frame);
      bytes += zstandard;
      return bytes;
    }
  }
  bytes += plain;
  return bytes;
}

std::optional<std::string> unpack(std::string_view packed) {
  if (packed.empty()) return std::nullopt;
  const std::string_view body = packed.substr(0, packed.size() - 1);
  if (packed.back() == plain) return std::string(body);
  // Zstandard's codes for a bad frame and an unknown length are huge numbers.
  const auto length = ZSTD_getFrameContentSize(body.data(), body.size());
  if (packed.back() != zstandard || length > largest_ratio * body.size()) return std::nullopt;
  std::string bytes(length, '\0');
  if (ZSTD_decompress(bytes.data(), length, body.data(), body.size()) != length)
    return std::nullopt;
  return bytes;
}

}  // namespace bj
