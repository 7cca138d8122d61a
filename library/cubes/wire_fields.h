#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "library/cubes/channel.h"
#include "library/formula/digest.h"
#include "library/formula/encoding.h"
#include "skeleton/records.h"

namespace bj::cubes {

/// What a message is sealed under. No record of the skeleton has this key.
inline constexpr record_key wire_key{record_type::setting, 0xFF, {}};

/// Appends the fields of a message. Numbers are varints, and the rest has its length in front.
struct field_writer {
  /// A varint holds 63 bits, and no count that matters comes near that.
  void number(std::uint64_t value) {
    put_varint(bytes, std::min<std::uint64_t>(value, std::numeric_limits<std::int64_t>::max()));
  }
  void text(std::string_view value) {
    number(value.size());
    bytes += value;
  }
  void name(const digest& value) { bytes.append(value.begin(), value.end()); }
  void bits(const std::vector<bool>& values) {
    std::string packed((values.size() + 7) / 8, '\0');
    for (std::size_t at = 0; at < values.size(); ++at) {
      if (values[at]) packed[at / 8] = static_cast<char>(packed[at / 8] | 1 << (at % 8));
    }
    number(values.size());
    bytes += packed;
  }

  std::string bytes;
};

/// Throws rank_failure unless `sound`.
inline void require_sound(bool sound) {
  if (!sound) throw rank_failure("a message between ranks is damaged");
}

/// Takes those fields off the front of a message. Throws rank_failure at the first that is amiss.
class field_reader {
 public:
  explicit field_reader(std::string_view bytes) : rest_(bytes) {}

  std::uint64_t number(std::uint64_t most = std::numeric_limits<std::uint64_t>::max()) {
    const std::optional<std::uint64_t> value = take_varint(rest_);
    require_sound(value && *value <= most);
    return value.value_or(0);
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
    std::copy_n(take(value.size()).begin(), value.size(), value.begin());
    return value;
  }
  std::vector<bool> bits() {
    std::vector<bool> values(number(8 * rest_.size()));
    const std::string_view packed = take((values.size() + 7) / 8);
    for (std::size_t at = 0; at < values.size(); ++at) {
      values[at] = (packed[at / 8] >> (at % 8) & 1) != 0;
    }
    return values;
  }
  bool done() const { return rest_.empty(); }

 private:
  std::string_view take(std::size_t size) {
    require_sound(size <= rest_.size());
    const std::string_view front = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return front;
  }

  std::string_view rest_;
};

}  // namespace bj::cubes
