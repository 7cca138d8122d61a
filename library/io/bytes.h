#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "library/formula/digest.h"
#include "library/formula/encoding.h"

// The fields of the skeleton's records and of messages between ranks. Numbers are varints.

namespace bj {

/// Eight values to a byte, the first in the lowest bit.
inline std::string pack_bits(const std::vector<bool>& values) {
  std::string bytes((values.size() + 7) / 8, '\0');
  for (std::size_t at = 0; at < values.size(); ++at) {
    if (values[at]) bytes[at / 8] = static_cast<char>(bytes[at / 8] | 1 << (at % 8));
  }
  return bytes;
}

struct byte_writer {
  /// A varint holds 63 bits, and no count that matters comes near that.
  void number(std::uint64_t value) {
    put_varint(bytes, std::min<std::uint64_t>(value, std::numeric_limits<std::int64_t>::max()));
  }
  /// With its length in front.
  void text(std::string_view value) {
    number(value.size());
    bytes += value;
  }
  void name(const digest& value) { bytes.append(value.begin(), value.end()); }
  /// With their count in front.
  void bits(const std::vector<bool>& values) {
    number(values.size());
    bytes += pack_bits(values);
  }

  std::string bytes;
};

/// Takes fields off the front of some bytes. After a fault it yields zeros, and is never good().
class byte_reader {
 public:
  /// Without bytes it starts at a fault.
  explicit byte_reader(std::optional<std::string_view> bytes)
      : rest_(bytes.value_or("")), good_(bytes.has_value()) {}

  std::uint64_t number(std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
    const std::optional<std::uint64_t> value = take_varint(rest_);
    good_ = good_ && value && *value <= most;
    return good_ ? value.value_or(0) : 0;
  }
  std::uint32_t small_number() {
    return static_cast<std::uint32_t>(number(std::numeric_limits<std::uint32_t>::max()));
  }
  bool flag() { return number(1) != 0; }
  /// Of a list. Each item takes a byte at least, which bounds what is allocated.
  std::size_t length() { return number(rest_.size()); }
  std::string_view text() { return take(length()); }

  digest name() {
    digest value{};
    const std::string_view bytes = take(value.size());
    std::copy(bytes.begin(), bytes.end(), value.begin());
    return value;
  }

  std::vector<bool> bits() { return bits(number(8 * rest_.size())); }
  /// What pack_bits() made of `count` values.
  std::vector<bool> bits(std::size_t count) {
    const std::string_view packed = take((count + 7) / 8);
    std::vector<bool> values(good_ ? count : 0);
    for (std::size_t at = 0; at < values.size(); ++at) {
      values[at] = (packed[at / 8] >> (at % 8) & 1) != 0;
    }
    return values;
  }

  /// Takes these bytes if they come next.
  bool skips(std::string_view bytes) {
    return rest_.starts_with(bytes) && take(bytes.size()) == bytes;
  }
  /// All that is left.
  std::string_view tail() { return take(rest_.size()); }

  bool good() const { return good_; }
  bool done() const { return good_ && rest_.empty(); }

 private:
  std::string_view take(std::size_t size) {
    good_ = good_ && size <= rest_.size();
    if (!good_) return {};
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::string_view rest_;
  bool good_;
};

}  // namespace bj
