#include "library/io/number_text.h"

#include <array>

namespace bj {
namespace {

template <class... format>
std::string text_of(double value, format... how) {
  // The largest double has 309 digits before the point.
  std::array<char, 400> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, how...).ptr};
}

}  // namespace

std::string shortest_text(double value) { return text_of(value); }

std::string seconds_text(double seconds) { return text_of(seconds, std::chars_format::fixed, 6); }

}  // namespace bj
