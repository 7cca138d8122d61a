#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "library/io/text_cursor.h"

namespace bj::proofs {

/// The "format" and the "version" of the JSON proofs that this program reads and writes.
inline constexpr std::string_view json_format = "ben-jose-proof";
inline constexpr long json_version = 1;
/// Only a proof with sums has this one, so that older checkers still read the others.
inline constexpr long json_version_with_sums = 2;

/// `other` is null, a fraction, or an integer beyond 64 bits.
enum class json_token : std::uint8_t { object, array, close, key, text, integer, boolean, other };

class json_listener {
 public:
  virtual ~json_listener() = default;
  /// `number` is an integer's or a boolean's value, and `text` a key's or a string's.
  virtual void take(json_token token, long number, std::string_view text) = 0;
};

/// Passes one JSON document to `listener`, token by token and without recursion. Throws proof_fault
/// if the text is not JSON.
void read_json(text_cursor& text, json_listener& listener);

/// `bytes` as a JSON string. What is not UTF-8 becomes U+FFFD.
std::string json_string(std::string_view bytes);

}  // namespace bj::proofs
