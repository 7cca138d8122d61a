#include "library/formula/digest.h"

// The EVP calls that replace these load OpenSSL's providers and configuration on first use, which
// takes longer than a small solve.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

namespace bj {

digest sha256(std::string_view bytes) {
  digest value{};
  SHA256_CTX state;
  SHA256_Init(&state);
  SHA256_Update(&state, bytes.data(), bytes.size());
  SHA256_Final(value.data(), &state);
  return value;
}

std::string to_hex(const digest& value) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string text;
  for (const std::uint8_t byte : value) {
    text += digits[byte >> 4];
    text += digits[byte & 15];
  }
  return text;
}

}  // namespace bj
