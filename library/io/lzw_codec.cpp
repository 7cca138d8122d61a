#include "library/io/lzw_codec.h"

namespace bj {
namespace {

/// Two bytes of magic, and then the flags.
constexpr unsigned lzw_header_bits = 24;
constexpr unsigned narrowest_code = 9;
constexpr unsigned widest_code = 16;
/// The codes below it are single bytes.
constexpr std::uint32_t clear_code = 256;
constexpr unsigned group_size = 8;

}  // namespace

codec::status lzw_codec::decode(std::span<char>& in, std::span<char>& out) {
  if (widest_ == 0) {
    const std::optional<std::uint32_t> header = take_bits(in, lzw_header_bits);
    if (!header) return status::going;
    widest_ = *header >> 16 & 0x1F;
    may_clear_ = *header >> 23 != 0;
    if (widest_ < narrowest_code || widest_ > widest_code) return status::damaged;
    phrases_.resize(clear_code + (may_clear_ ? 1 : 0));
    width_ = narrowest_code;
  }
  for (;;) {
    for (; !waiting_.empty() && !out.empty(); waiting_.pop_back(), out = out.subspan(1)) {
      out.front() = waiting_.back();
    }
    if (out.empty()) return status::going;
    if (phrases_.size() >> width_ != 0 && width_ < widest_) start_width(width_ + 1);
    for (; bits_to_skip_ > 0; --bits_to_skip_) {
      if (!take_bits(in, 1)) return status::going;
    }
    const std::optional<std::uint32_t> code = take_bits(in, width_);
    if (!code) return status::going;
    codes_in_group_ = (codes_in_group_ + 1) % group_size;
    if (*code == clear_code && may_clear_) {
      start_width(narrowest_code);
      phrases_.resize(clear_code + 1);
      previous_.reset();
    } else if (!expand(*code)) {
      return status::damaged;
    }
  }
}

std::optional<std::uint32_t> lzw_codec::take_bits(std::span<char>& in, unsigned count) {
  for (; num_bits_ < count; num_bits_ += 8, in = in.subspan(1)) {
    if (in.empty()) return std::nullopt;
    bits_ |= std::uint64_t{static_cast<std::uint8_t>(in.front())} << num_bits_;
  }
  const auto value = static_cast<std::uint32_t>(bits_ & ((1U << count) - 1));
  bits_ >>= count;
  num_bits_ -= count;
  return value;
}

void lzw_codec::start_width(unsigned width) {
  bits_to_skip_ = (group_size - codes_in_group_) % group_size * width_;
  codes_in_group_ = 0;
  width_ = width;
}

bool lzw_codec::expand(std::uint32_t code) {
  if (code >= (previous_ ? phrases_.size() + 1 : clear_code)) return false;
  std::uint32_t rest = code;
  // The phrase that this very code is about to define.
  if (previous_ && code == phrases_.size()) {
    waiting_.push_back(first_of_previous_);
    rest = *previous_;
  }
  for (; rest >= clear_code; rest = phrases_[rest].before) waiting_.push_back(phrases_[rest].last);
  first_of_previous_ = static_cast<char>(rest);
  waiting_.push_back(first_of_previous_);
  if (previous_ && phrases_.size() >> widest_ == 0) {
    phrases_.push_back({*previous_, first_of_previous_});
  }
  previous_ = static_cast<std::uint16_t>(code);
  return true;
}

}  // namespace bj
