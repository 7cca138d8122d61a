#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace bj {

enum class compression : std::uint8_t { gzip, xz, lzma, bzip2, zstd, lzw };

/// One compression library's decoder, for one stream.
class codec {
 public:
  enum class status : std::uint8_t { going, ended, damaged, needs_too_much_memory };

  /// The most that a stream may ask for as its dictionary: 4 times what any preset of xz or zstd
  /// does.
  static constexpr int memory_limit_log2 = 29;

  codec() = default;
  codec(const codec&) = delete;
  codec& operator=(const codec&) = delete;
  virtual ~codec() = default;

  /// Decodes from the front of `in` to the front of `out`, and drops from each what it used.
  /// Both hold fewer than 2^32 bytes. Throws std::bad_alloc.
  virtual status decode(std::span<char>& in, std::span<char>& out) = 0;
  /// For a format that marks no end: whether the input may end here.
  virtual bool may_end() const { return false; }
};

std::unique_ptr<codec> make_codec(compression format);

}  // namespace bj
