#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "library/io/codec.h"

namespace bj {

/// The .Z files of Unix compress, which gzip reads, and in which the oldest benchmarks come. None
/// of the libraries for the other formats has it.
class lzw_codec final : public codec {
 public:
  status decode(std::span<char>& in, std::span<char>& out) override;
  bool may_end() const override { return widest_ != 0; }

 private:
  /// A string of the dictionary: an earlier one, and one more byte.
  struct phrase {
    std::uint16_t before;
    char last;
  };

  std::optional<std::uint32_t> take_bits(std::span<char>& in, unsigned count);
  void start_width(unsigned width);
  bool expand(std::uint32_t code);

  std::uint64_t bits_ = 0;
  unsigned num_bits_ = 0;
  /// 0 until the header is read.
  unsigned widest_ = 0;
  bool may_clear_ = false;
  unsigned width_ = 0;
  /// Codes come in groups of eight, and a change of width skips the rest of the group.
  unsigned codes_in_group_ = 0;
  unsigned bits_to_skip_ = 0;
  std::vector<phrase> phrases_;
  std::optional<std::uint16_t> previous_;
  char first_of_previous_ = 0;
  /// What is decoded and not yet handed out, last byte first.
  std::vector<char> waiting_;
};

}  // namespace bj
